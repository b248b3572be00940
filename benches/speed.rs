//! Runs quadc beside its peers, and prints ratios. Needs gcc, valgrind and GNU time.

#[path = "../tests/suite/generator/mod.rs"]
mod generator;

use anyhow::{Context, Result, ensure};
use quadc_midend::allocators::built_in;
use quadc_midend::pose::ProblemBuilder;
use quadc_midend::regalloc::{Conventions, Log, Promises};
use quadc_midend::tac;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

const QUADC: &str = env!("CARGO_BIN_EXE_quadc");
const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const REPEATS: usize = 3;

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    megabytes: f64,
}

struct Bench<'a> {
    folder: &'a Path,
}

impl Bench<'_> {
    /// The fastest of a few runs of a shell command, which must exit with `status`.
    fn measure(&self, command: &str, status: i32) -> Result<Cost> {
        let mut best = Cost { seconds: f64::INFINITY, megabytes: 0.0 };
        for _ in 0..REPEATS {
            let start = Instant::now();
            let output = Command::new("time")
                .args(["-q", "-f", "%M", "-o", "memory", "sh", "-c", command])
                .envs([("QUADC", QUADC), ("ROOT", ROOT)])
                .current_dir(self.folder)
                .stdout(Stdio::null())
                .output()
                .context("cannot run GNU time")?;
            let seconds = start.elapsed().as_secs_f64();
            ensure!(
                output.status.code() == Some(status),
                "`{command}` failed: {}",
                String::from_utf8_lossy(&output.stderr)
            );
            let kilobytes: f64 = fs::read_to_string(self.folder.join("memory"))?.trim().parse()?;
            best = Cost { seconds: best.seconds.min(seconds), megabytes: kilobytes / 1024.0 };
        }
        Ok(best)
    }

    fn quadc(&self, args: &str) -> Result<Cost> {
        self.measure(&format!("\"$QUADC\" {args}"), 0)
    }

    fn write(&self, name: &str, text: &str) -> Result<()> {
        Ok(fs::write(self.folder.join(name), text)?)
    }

    fn running(&self) -> Result<()> {
        let source = "\"$ROOT/benches/vm-load.c\"";
        let peer = format!(
            "gcc -O2 -fno-inline -fno-tree-vectorize {source} && valgrind --tool=cachegrind --cache-sim=yes ./a.out"
        );
        let ours = self.measure(&format!("\"$QUADC\" run {source}"), 66)?;
        speed_up("run vm-load.c, against gcc and cachegrind", ours, self.measure(&peer, 66)?);
        self.write("trivial.c", "int main(void) { return 0; }")?;
        println!(
            "run a trivial program: {:.1} ms, shell included",
            1000.0 * self.quadc("run trivial.c")?.seconds
        );
        let Cost { seconds, megabytes } = self.quadc("compare \"$ROOT/programs\"")?;
        println!("compare programs: {seconds:.2} s, {megabytes:.0} MB");
        Ok(())
    }

    fn compiling(&self) -> Result<()> {
        let source = generator::generate(1, 520, 40).to_string();
        self.write("many.c", &source)?;
        let lines = source.lines().count();
        for (allocator, own_level, level) in
            [("linear-scan", "-O1", "-O0"), ("mincut", "-O1", "-O1"), ("mincut", "-O3", "-O2")]
        {
            let ours = self
                .quadc(&format!("compile many.c {own_level} --alloc {allocator} -o many.quad"))?;
            let peer = self.measure(&format!("gcc -w {level} -S many.c"), 0)?;
            speed_up(
                &format!(
                    "compile {lines} lines with {allocator} at {own_level}, against gcc {level} -S"
                ),
                ours,
                peer,
            );
        }
        Ok(())
    }

    fn scaling(&self) -> Result<()> {
        self.write("small.c", &generator::generate(2, 1, 1000).to_string())?;
        self.write("large.c", &generator::generate(2, 1, 10_000).to_string())?;
        for allocator in ["linear-scan", "color", "mincut"] {
            let [small, large] = ["small", "large"]
                .map(|size| self.quadc(&format!("compile {size}.c --alloc {allocator}")));
            growth(&format!("10,000 statements against 1,000 with {allocator}"), small?, large?);
        }
        let [few, many] = [100, 1000].map(|functions| {
            self.write("functions.c", &generator::generate(3, functions, 20).to_string())?;
            self.quadc("compile functions.c -O3")
        });
        growth("1,000 functions against 100 at -O3", few?, many?);
        let mut rng = fastrand::Rng::with_seed(3);
        let [short, long] = [100_000, 1_000_000].map(|steps| {
            let references = (0..steps)
                .map(|_| format!("x{}{} ", rng.u8(..16), if rng.bool() { "*" } else { "" }));
            self.write("trace", &references.collect::<String>())?;
            self.quadc("trace - -k 4 < trace")
        });
        growth("a trace of 1,000,000 steps against 100,000", short?, long?);
        Ok(())
    }
}

/// The time of the allocators alone, on one core, at K = 16 with half of them callee-saved.
fn allocating(file: &str) -> Result<()> {
    let module = tac::parse(file, &fs::read_to_string(file).with_context(|| file.to_string())?)?;
    let promises = Promises::uniform(Conventions::new(16, 16, 8)?);
    let builder = ProblemBuilder::new(&module, &promises);
    let mut problems = Vec::new();
    for (id, function) in &module.functions {
        problems.extend(function.classes().iter().map(|&class| builder.build(id, class, None)));
    }

    let allocators = built_in(Default::default());
    let [ours, peer] = ["mincut", "regalloc2"].map(|name| {
        let allocator = allocators.iter().find(|it| it.name() == name).expect("it is built in");
        let mut best = f64::INFINITY;
        for _ in 0..REPEATS {
            let start = Instant::now();
            for problem in &problems {
                allocator.allocate(problem, &mut Log::default()).expect("it solves any problem");
            }
            best = best.min(start.elapsed().as_secs_f64());
        }
        best
    });
    println!(
        "allocate {file}: mincut takes {:.1} times as long as regalloc2 ({ours:.2} s against {peer:.2} s)",
        ours / peer
    );
    Ok(())
}

fn speed_up(work: &str, ours: Cost, peer: Cost) {
    println!(
        "{work}: {:.2} times as fast ({:.2} s against {:.2} s)",
        peer.seconds / ours.seconds,
        ours.seconds,
        peer.seconds
    );
}

fn growth(work: &str, small: Cost, large: Cost) {
    println!(
        "{work}: {:.1} times the time, {:.1} times the memory ({:.2} s against {:.2} s)",
        large.seconds / small.seconds,
        large.megabytes / small.megabytes,
        large.seconds,
        small.seconds
    );
}

/// Arguments choose among `running`, `compiling` and `scaling`; with none, all are measured.
/// One that names a `.tac` file has that program allocated.
fn main() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let bench = Bench { folder: folder.path() };
    let chosen: Vec<String> =
        std::env::args().skip(1).filter(|arg| !arg.starts_with('-')).collect();
    let is_chosen = |name: &str| chosen.is_empty() || chosen.iter().any(|it| it == name);
    is_chosen("running").then(|| bench.running()).transpose()?;
    is_chosen("compiling").then(|| bench.compiling()).transpose()?;
    is_chosen("scaling").then(|| bench.scaling()).transpose()?;
    chosen.iter().filter(|it| it.ends_with(".tac")).try_for_each(|file| allocating(file))
}
