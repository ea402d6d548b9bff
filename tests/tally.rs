//! A whole language, added through the public API alone. In tally, `|` counts one and `?` prints
//! the count.

use std::sync::Arc;

use esorun::{
    About, Cause, Context, Diagnostic, Engine, Gloss, Lang, Language, Limits, Machine, OptionError,
    OptionSpec, Options, Panel, Program, Runtime, Source, Sources, Span, Stop, Trace, Value,
};

struct Tally;

#[derive(Clone, Copy)]
enum Op {
    Count,
    Print,
}

impl Op {
    fn meaning(self) -> &'static str {
        match self {
            Self::Count => "count one",
            Self::Print => "print the count",
        }
    }
}

struct Ir {
    start: u64,
    ops: Vec<(Op, Span)>,
}

impl Language for Tally {
    type Settings = u64;
    type Syntax = Vec<(Op, Span)>;
    type Ir = Ir;
    type Machine = Counter;

    const ABOUT: About = About::new("tally", "marks on a wall", &["tally"])
        .with_options(&[OptionSpec::new("start", "N", "The count to start from", "0")]);

    fn configure(&self, options: &Options) -> Result<u64, OptionError> {
        Ok(options.get("start", "a whole number", |text| text.parse().ok())?.unwrap_or(0))
    }

    fn parse(&self, source: &Source, _: &u64, context: &mut Context<'_>) -> Self::Syntax {
        let mut ops = Vec::new();
        for (offset, character) in
            source.text().char_indices().skip_while(|(offset, _)| *offset < source.code_start())
        {
            let span = Span::new(offset, offset + character.len_utf8());
            match character {
                '|' => ops.push((Op::Count, span)),
                '?' => ops.push((Op::Print, span)),
                _ if character.is_whitespace() => {}
                _ => context.error(|_| {
                    Diagnostic::error("this is no mark").label(span, "here").hint("use `|` or `?`")
                }),
            }
        }
        ops
    }

    fn lower(&self, ops: Self::Syntax, start: &u64, _: &mut Context<'_>) -> Ir {
        Ir { start: *start, ops }
    }

    fn start(&self, ir: &Arc<Ir>, _: &Limits) -> Result<Counter, Stop> {
        Ok(Counter { ir: ir.clone(), next: 0, count: ir.start })
    }

    fn explain<'a>(&self, ir: &'a Ir, _: &'a Sources) -> impl Iterator<Item = Gloss> + 'a {
        ir.ops.iter().map(|&(op, span)| Gloss::new(span, op.meaning()))
    }
}

#[derive(Clone)]
struct Counter {
    ir: Arc<Ir>,
    next: usize,
    count: u64,
}

impl Machine for Counter {
    fn next_span(&self) -> Option<Span> {
        self.ir.ops.get(self.next).map(|&(_, span)| span)
    }

    fn next_operation(&self) -> String {
        self.ir.ops[self.next].0.meaning().to_owned()
    }

    fn step(&mut self, runtime: &mut Runtime<'_>) -> Result<(), Stop> {
        match self.ir.ops[self.next] {
            (Op::Count, span) => {
                let too_many = || {
                    Stop::fault(Diagnostic::error("the wall is full").label(span, "one too many"))
                };
                self.count = self.count.checked_add(1).ok_or_else(too_many)?;
            }
            (Op::Print, _) => runtime.write(self.count.to_string().as_bytes())?,
        }
        self.next += 1;
        Ok(())
    }

    fn state(&self) -> Vec<Panel> {
        vec![Panel::table("wall", [("count".to_owned(), Value::number(self.count))])]
    }
}

fn compile(text: &str, start: u64) -> Program {
    Lang::new(&Tally)
        .compile(
            Source::new("wall.tally", text),
            &Options::default().with("start", start.to_string()),
        )
        .unwrap()
}

#[test]
fn it_runs_under_the_limits() {
    let (mut output, mut limits) = (Vec::new(), Limits::default());
    limits.max_steps = Some(4);
    let result = compile("|? |? |?", 40)
        .run(Engine::Auto, &mut Runtime::new(std::io::empty(), &mut output, limits));
    assert!(matches!(result, Err(Stop::Limit(_))));
    assert_eq!(output, b"4142");
}

#[test]
fn it_is_explained_and_traced() {
    let (program, mut table) = (compile("|?", 0), Vec::new());
    assert_eq!(
        program.explain().map(|gloss| gloss.meaning).collect::<Vec<_>>(),
        ["count one", "print the count"]
    );
    Trace::default().write(&program, std::io::empty(), &mut table).unwrap();
    let expected = "\
step  place  source  operation        state after
1     1:1    |       count one        wall: count=1*
2     1:2    ?       print the count  wall: count=1 | wrote \"1\"
";
    assert_eq!(String::from_utf8(table).unwrap(), expected);
}

#[test]
fn its_errors_have_places() {
    let error = Lang::new(&Tally)
        .compile(Source::new("wall.tally", "||\n|x"), &Options::default())
        .unwrap_err();
    assert_eq!(error.cause, Cause::Source);
    assert!(error.to_string().contains("wall.tally:2:2"), "{error}");
}
