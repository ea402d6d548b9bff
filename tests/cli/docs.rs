//! Holds the manual, the course and the specs to what esorun does.

#[cfg(unix)]
mod console;
mod course;
mod kits;

use std::fs;

use toml_edit::{DocumentMut, Table};

use crate::support::project;

/// A text file of the project, with LF line ends however it was checked out.
fn read(path: &str) -> String {
    fs::read_to_string(project(path))
        .unwrap_or_else(|error| panic!("{path}: {error}"))
        .replace("\r\n", "\n")
}

fn read_suite(path: &str) -> DocumentMut {
    read(path).parse().unwrap()
}

fn cases(suite: &DocumentMut) -> impl Iterator<Item = &Table> {
    suite["case"].as_array_of_tables().unwrap().iter()
}

/// The string at `key`, which is empty if the key is left out.
fn text<'a>(table: &'a Table, key: &str) -> &'a str {
    table.get(key).map_or("", |value| value.as_str().unwrap())
}

/// The names of the files in a folder of the project, in order.
fn file_names(folder: &str) -> Vec<String> {
    let entries = fs::read_dir(project(folder)).unwrap();
    let mut names: Vec<_> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}
