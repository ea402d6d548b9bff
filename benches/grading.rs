//! Times `esorun test --programs` beside as many bare runs of a hello, on the same cores.
//!
//! `cargo bench --bench grading` runs it. `ESORUN_BINARY` names another esorun to measure.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

const CASES: usize = 20;
const CLASS_SIZES: [usize; 2] = [30, 300];

/// A right answer and a wrong one. Every third submission is wrong, so failures are reported too.
const ANSWERS: [&str; 3] = ["@!W:", "@!M:", "@!W:"];

type Fallible<T> = Result<T, Box<dyn Error + Send + Sync>>;

fn main() -> Fallible<()> {
    let esorun = env::var_os("ESORUN_BINARY").unwrap_or(env!("CARGO_BIN_EXE_esorun").into());
    let esorun = PathBuf::from(esorun);
    println!("programs    runs   hellos  grading  ratio  runner's peak memory");
    for programs in CLASS_SIZES {
        let runs = programs * CASES;
        let hellos = time_hellos(&esorun, runs)?.as_secs_f64();
        let (grading, memory) = time_grading(&esorun, programs)?;
        let (grading, ratio) = (grading.as_secs_f64(), grading.as_secs_f64() / hellos);
        println!("{programs:8} {runs:7} {hellos:6.2} s {grading:6.2} s {ratio:6.2}  {memory}");
    }
    Ok(())
}

/// Shares the runs among as many threads as the runner uses.
fn time_hellos(esorun: &Path, runs: usize) -> Fallible<Duration> {
    let hello = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/mawp/hello.mawp");
    let cores = thread::available_parallelism()?.get();
    let run_share = |core: usize| {
        (core..runs).step_by(cores).try_for_each(|_| {
            match Command::new(esorun).arg(&hello).stdout(Stdio::null()).status()?.success() {
                true => Fallible::Ok(()),
                false => Err("the hello failed".into()),
            }
        })
    };
    let started = Instant::now();
    thread::scope(|scope| {
        let threads: Vec<_> = (0..cores).map(|core| scope.spawn(move || run_share(core))).collect();
        threads.into_iter().try_for_each(|thread| thread.join().map_err(|_| "a thread panicked")?)
    })?;
    Ok(started.elapsed())
}

/// Also gives the most memory that the runner had, where Linux tells it.
fn time_grading(esorun: &Path, programs: usize) -> Fallible<(Duration, String)> {
    let folder = tempfile::tempdir()?;
    let path = |name: &str| folder.path().join(name);
    let case = |n: usize| format!("[[case]]\nname = '{n}'\nstdin = '{n}'\nstdout = '{}'\n", n * n);
    fs::write(path("square.cases.toml"), (3..).take(CASES).map(case).collect::<String>())?;
    fs::create_dir(path("class"))?;
    for (number, answer) in ANSWERS.iter().cycle().take(programs).enumerate() {
        fs::write(path(&format!("class/{number}.mawp")), answer)?;
    }

    let started = Instant::now();
    let mut runner = Command::new(esorun)
        .args(["test", "square.cases.toml", "--programs", "class", "--junit", "junit.xml"])
        .current_dir(&folder)
        .stdout(fs::File::create(path("report"))?)
        .spawn()?;
    let mut memory = "unknown".to_owned();
    while runner.try_wait()?.is_none() {
        let status =
            fs::read_to_string(format!("/proc/{}/status", runner.id())).unwrap_or_default();
        if let Some(peak) = status.lines().find_map(|line| line.strip_prefix("VmHWM:")) {
            memory = peak.trim().to_owned();
        }
        thread::sleep(Duration::from_millis(10));
    }
    let elapsed = started.elapsed();

    let wrong = programs / ANSWERS.len() * CASES;
    let scores = format!("{} passed, {wrong} failed\n", programs * CASES - wrong);
    match fs::read_to_string(path("report"))?.ends_with(&scores) {
        true => Ok((elapsed, memory)),
        false => Err("the scores are wrong".into()),
    }
}
