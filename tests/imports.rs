//! Holds the code to the table of parts in `docs/architecture.md`.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// A path from the crate's root, such as `["tape", "plan", "Node"]`. One from `std` keeps that name.
type Name = Vec<String>;

#[derive(Default)]
struct Module {
    /// Every path that the file names, outside its tests.
    mentions: Vec<Name>,
    /// What its `use` lines bring in, by the name that each gets.
    uses: BTreeMap<String, Name>,
}

fn project(path: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

fn modules() -> BTreeMap<Name, Module> {
    let mut files = BTreeMap::new();
    for (folder, root) in [("src", project("src")), ("langs", project(""))] {
        for entry in walkdir::WalkDir::new(project(folder)).into_iter().map(Result::unwrap) {
            let path = entry.path().strip_prefix(&root).unwrap();
            if path.extension().is_some_and(|it| it == "rs") && !path.starts_with("bin") {
                let name = path.with_extension("");
                let name = name.iter().map(|part| part.to_str().unwrap().to_owned());
                let name: Name = name.filter(|part| part != "mod" && part != "lib").collect();
                files.insert(name, fs::read_to_string(entry.path()).unwrap());
            }
        }
    }
    let is_test = |name: &Name| name.iter().any(|part| part == "tests" || part == "testing");
    let read = |(name, text): (&Name, &String)| {
        let mut module = Module::default();
        let is_child = |child: &str| files.contains_key(&[name, &[child.to_owned()][..]].concat());
        module.scan(text.parse().unwrap(), name, &is_child);
        (name.clone(), module)
    };
    files.iter().filter(|(name, _)| !is_test(name)).map(read).collect()
}

impl Module {
    fn scan(&mut self, tokens: TokenStream, own: &Name, is_child: &dyn Fn(&str) -> bool) {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let is = |index: usize, text: &str| match tokens.get(index) {
            Some(TokenTree::Group(_)) | None => false,
            Some(token) => token.to_string() == text,
        };
        for (index, token) in tokens.iter().enumerate() {
            let before = index.wrapping_sub(1);
            match token {
                TokenTree::Group(_) if is(before, "tests") => {}
                TokenTree::Group(_) if is(before, ":") && is(index.wrapping_sub(2), ":") => {}
                TokenTree::Group(group) => self.scan(group.stream(), own, is_child),
                TokenTree::Ident(first) if is(index + 1, ":") && is(index + 2, ":") => {
                    let first = first.to_string();
                    let continues_a_path = is(before, ":") && is(index.wrapping_sub(2), ":");
                    let start = match first.as_str() {
                        _ if continues_a_path => continue,
                        "crate" | "std" => Vec::new(),
                        _ if first == "super" || is_child(&first) => own.clone(),
                        _ => continue,
                    };
                    let paths = expand(&tokens[index..], start);
                    if is(before, "use") {
                        let named = paths.iter().map(|it| (it.last().unwrap().clone(), it.clone()));
                        self.uses.extend(named);
                    }
                    self.mentions.extend(paths);
                }
                _ => {}
            }
        }
    }
}

/// The paths that `a::b::{c, d::e}` stands for, each after `path`.
fn expand(tokens: &[TokenTree], mut path: Name) -> Vec<Name> {
    let is_punct =
        |token: &TokenTree, wanted| matches!(token, TokenTree::Punct(it) if it.as_char() == wanted);
    match tokens.first() {
        Some(TokenTree::Group(list)) if list.delimiter() == Delimiter::Brace => {
            let list: Vec<TokenTree> = list.stream().into_iter().collect();
            let items = list.split(|token| is_punct(token, ',')).filter(|item| !item.is_empty());
            return items.flat_map(|item| expand(item, path.clone())).collect();
        }
        Some(TokenTree::Ident(part)) if part == "super" => drop(path.pop()),
        Some(TokenTree::Ident(part)) if part == "crate" || part == "self" => {}
        Some(TokenTree::Ident(part)) => path.push(part.to_string()),
        _ => return vec![path],
    }
    match &tokens[1..] {
        [first, second, rest @ ..] if is_punct(first, ':') && is_punct(second, ':') => {
            expand(rest, path)
        }
        _ => vec![path],
    }
}

/// Each pair of a file and another whose items it names, looking through re-exports.
fn imports() -> BTreeSet<(Name, Name)> {
    let modules = modules();
    let definer = |path: &Name| {
        let mut path = path.clone();
        while path.first().is_some_and(|first| first != "std") {
            let length =
                (0..=path.len()).rfind(|&length| modules.contains_key(&path[..length])).unwrap();
            match path.get(length).and_then(|item| modules[&path[..length]].uses.get(item)) {
                Some(original) if original[..] != path[..=length] => path = original.clone(),
                _ => return path[..length].to_vec(),
            }
        }
        path
    };
    let pairs = modules.iter().flat_map(|(name, module)| {
        module.mentions.iter().map(|path| (name.clone(), definer(path)))
    });
    let imports: BTreeSet<_> =
        pairs.filter(|(from, to)| !from.is_empty() && !to.is_empty()).collect();
    assert!(imports.contains(&(name("language::context"), name("diagnostic::report"))));
    imports
}

fn name(path: &str) -> Name {
    path.split("::").map(String::from).collect()
}

/// The rows of the table under `heading`: each part, with the parts that its last column names.
fn table(heading: &str) -> Vec<(String, Vec<String>)> {
    let page = fs::read_to_string(project("docs/architecture.md")).unwrap();
    let section = page
        .split("\n#")
        .find(|it| it.trim_start_matches(['#', ' ']).starts_with(heading))
        .unwrap();
    let quoted =
        |cell: &str| cell.split('`').skip(1).step_by(2).map(String::from).collect::<Vec<_>>();
    let rows = section.lines().filter(|line| line.starts_with("| `")).map(|line| {
        let cells: Vec<&str> = line.trim_matches(['|', ' ']).split('|').collect();
        (quoted(cells[0]).remove(0), quoted(cells.last().unwrap()))
    });
    rows.collect()
}

#[track_caller]
fn assert_none(imports: impl Iterator<Item = (Name, Name)>) {
    let lines: Vec<String> = imports
        .map(|(from, to)| format!("{} imports {}", from.join("::"), to.join("::")))
        .collect();
    assert!(lines.is_empty(), "\n{}", lines.join("\n"));
}

#[test]
fn a_part_imports_only_what_it_is_built_on() {
    let mut below: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for (part, built_on) in [table("The core"), table("The application")].concat() {
        // A row can name only rows above it, so the parts have no circle.
        let all =
            built_on.iter().flat_map(|other| below[other].clone()).chain([part.clone()]).collect();
        below.insert(part, all);
    }
    let parts: BTreeSet<String> =
        modules().keys().filter_map(|name| name.first().cloned()).collect();
    assert_eq!(parts, below.keys().cloned().collect());
    assert_none(
        imports()
            .into_iter()
            .filter(|(from, to)| to[0] != "std" && !below[&from[0]].contains(&to[0])),
    );
}

#[test]
fn no_language_imports_another() {
    let language = |name: &Name| name.get(1).filter(|_| name[0] == "langs").cloned();
    assert_none(imports().into_iter().filter(|(from, to)| {
        language(from).zip(language(to)).is_some_and(|(from, to)| from != to)
    }));
}

#[test]
fn the_core_leaves_the_system_to_the_platform_module() {
    let core: Vec<String> = table("The core").into_iter().map(|(part, _)| part).collect();
    let system = [
        "fs",
        "net",
        "process",
        "thread",
        "env",
        "time::Instant",
        "io::stdin",
        "io::stdout",
        "io::stderr",
    ];
    assert_none(imports().into_iter().filter(|(from, to)| {
        core.contains(&from[0])
            && from[0] != "platform"
            && !from.starts_with(&name("playground::server"))
            && system.iter().any(|path| to.starts_with(&name(&format!("std::{path}"))))
    }));
}

#[test]
fn the_files_of_a_folder_form_no_circle() {
    let mut edges = BTreeSet::new();
    for (from, to) in imports() {
        // A folder's `mod.rs` is left out: it both declares its files and holds what they share.
        if let Some(depth) = from.iter().zip(&to).position(|(left, right)| left != right) {
            edges.insert((from[..=depth].to_vec(), to[..=depth].to_vec()));
        }
    }
    // What is left once every import that leads into or out of nowhere is dropped is on a circle.
    loop {
        let (importers, imported): (BTreeSet<Name>, BTreeSet<Name>) = edges.iter().cloned().unzip();
        let before = edges.len();
        edges.retain(|(from, to)| imported.contains(from) && importers.contains(to));
        if edges.len() == before {
            break assert_none(edges.into_iter());
        }
    }
}
