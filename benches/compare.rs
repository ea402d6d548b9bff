//! Times esorun beside other programs, checks what each prints, and gives the ratios.
//!
//! `cargo bench -- --help` lists the arguments.

use std::error::Error;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use clap::Parser;
use esorun::Lang;

const ESORUN: &str = env!("CARGO_BIN_EXE_esorun");

type Fallible<T> = Result<T, Box<dyn Error>>;

/// Compare esorun's whole-process wall time with its peers'.
///
/// A program's input is NAME.in, if there is one, and its output must be NAME.out, or else what
/// esorun printed. In a command line, {} stands for the program.
#[derive(Parser)]
struct Arguments {
    /// Programs, or folders of them
    paths: Vec<PathBuf>,

    /// A command to compare with
    #[arg(long, value_name = "COMMAND")]
    peer: Vec<String>,

    /// A command to compare with whose output is not checked
    #[arg(long, value_name = "COMMAND")]
    yardstick: Vec<String>,

    /// esorun's arguments
    #[arg(long, value_name = "ARGUMENTS", default_value = "{}", allow_hyphen_values = true)]
    with: String,

    /// Convert each program to the language with this extension for esorun, outside the timing
    #[arg(long, value_name = "EXTENSION")]
    via: Option<String>,

    /// Only the programs with these names
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    only: Vec<String>,

    /// How many times to run each command; the shortest time counts
    #[arg(long, default_value = "5")]
    runs: std::num::NonZeroU32,

    /// Milliseconds to add to both sides of each ratio
    #[arg(long, value_name = "MS", default_value = "0")]
    slack: f64,

    /// Cargo passes this.
    #[arg(long, hide = true)]
    bench: bool,
}

struct Contender {
    words: Vec<String>,
    is_checked: bool,
}

fn main() -> Fallible<()> {
    let arguments = Arguments::parse();
    let (programs, others) =
        (arguments.programs()?, [&arguments.peer[..], &arguments.yardstick[..]].concat());
    if programs.is_empty() || others.is_empty() {
        println!("Name some programs and a `--peer`; see `cargo bench -- --help`.");
        return Ok(());
    }
    others
        .iter()
        .enumerate()
        .for_each(|(index, command)| println!("peer {}: {command}", index + 1));
    let headings: String =
        (1..=others.len()).map(|number| format!("{:>10}", format!("peer {number}"))).collect();
    println!("\n{:20}{:>10}{headings}{:>8}", "milliseconds", "esorun", "ratio");

    let mut ratios = Vec::new();
    for program in &programs {
        let times = arguments.time(program)?;
        let best_peer = times[1..].iter().copied().fold(f64::INFINITY, f64::min);
        let ratio = (times[0] + arguments.slack) / (best_peer + arguments.slack);
        let columns: String = times.iter().map(|time| format!("{time:10.1}")).collect();
        println!(
            "{:20}{columns}{ratio:8.2}",
            program.file_stem().unwrap_or_default().display().to_string()
        );
        ratios.push(ratio);
    }
    let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    println!("\ngeometric mean {mean:.2}, worst {:.2}", ratios.iter().copied().fold(0.0, f64::max));
    Ok(())
}

impl Arguments {
    fn programs(&self) -> Fallible<Vec<PathBuf>> {
        let mut programs = Vec::new();
        for path in &self.paths {
            if path.is_dir() {
                programs.extend(
                    fs::read_dir(path)?
                        .flatten()
                        .map(|entry| entry.path())
                        .filter(|path| Lang::for_path(path).is_some()),
                );
            } else {
                programs.push(path.clone());
            }
        }
        programs.retain(|path| {
            self.only.is_empty()
                || self
                    .only
                    .iter()
                    .any(|name| path.file_stem().is_some_and(|stem| stem == name.as_str()))
        });
        programs.sort();
        Ok(programs)
    }

    /// The best time of esorun and then of each other command. They take turns, to share any noise.
    fn time(&self, program: &Path) -> Fallible<Vec<f64>> {
        let scratch = tempfile::tempdir()?;
        let converted = self
            .via
            .as_ref()
            .map(|extension| scratch.path().join("program").with_extension(extension));
        if let Some(converted) = &converted
            && !Command::new(ESORUN)
                .arg("convert")
                .arg(program)
                .arg("-o")
                .arg(converted)
                .status()?
                .success()
        {
            return Err(format!("cannot convert {}", program.display()).into());
        }
        let mut own = Contender::new(&self.with, converted.as_deref().unwrap_or(program), true)?;
        own.words.insert(0, ESORUN.to_owned());
        let peers = self.peer.iter().map(|line| Contender::new(line, program, true));
        let yardsticks = self.yardstick.iter().map(|line| Contender::new(line, program, false));
        let contenders: Vec<Contender> =
            [Ok(own)].into_iter().chain(peers).chain(yardsticks).collect::<Fallible<_>>()?;

        let mut expected = fs::read(program.with_extension("out")).ok();
        let mut times = vec![f64::INFINITY; contenders.len()];
        for _ in 0..self.runs.get() {
            for (contender, best) in contenders.iter().zip(&mut times) {
                *best = best.min(contender.run(&program.with_extension("in"), &mut expected)?);
            }
        }
        Ok(times)
    }
}

impl Contender {
    fn new(line: &str, program: &Path, is_checked: bool) -> Fallible<Self> {
        let words = shlex::split(line)
            .filter(|words| !words.is_empty())
            .ok_or_else(|| format!("`{line}` is no command line"))?;
        Ok(Self {
            words: words
                .iter()
                .map(|word| word.replace("{}", &program.to_string_lossy()))
                .collect(),
            is_checked,
        })
    }

    /// Runs once, and returns the milliseconds that it took.
    fn run(&self, input: &Path, expected: &mut Option<Vec<u8>>) -> Fallible<f64> {
        let mut command = Command::new(&self.words[0]);
        command.args(&self.words[1..]).stdin(File::open(input).map_or(Stdio::null(), Stdio::from));
        let started = Instant::now();
        let output =
            command.output().map_err(|error| format!("cannot run {}: {error}", self.words[0]))?;
        let elapsed = started.elapsed();
        if !output.status.success()
            || (self.is_checked
                && *expected.get_or_insert_with(|| output.stdout.clone()) != output.stdout)
        {
            return Err(format!(
                "`{}` gave the wrong result ({})",
                self.words.join(" "),
                output.status
            )
            .into());
        }
        Ok(elapsed.as_secs_f64() * 1000.0)
    }
}
