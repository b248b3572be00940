//! quadc's traffic at `-O3`, over the least that gcc and clang reach with as many registers.
//!
//!     cargo bench --bench peers                        # programs/
//!     cargo bench --bench peers -- FOLDER... -k 8      # any others
//!
//! `contest` has the rules, and `builds` the peers' flags. `workshop` links each build with quadc's
//! own `library`, and `rv32` runs it and counts. docs/measurements.md has the results.

mod builds;
mod contest;
mod library;
mod programs;
mod rv32;
mod table;
mod tools;
mod workshop;

use anyhow::{Context, Result, ensure};
use clap::Parser;
use contest::Contest;
use quadc::Options;
use rv32::Registers;
use std::path::PathBuf;
use table::Row;
use tools::{Family, Peer};
use workshop::Workshop;

/// Counts the loads and stores of quadc, gcc and clang, each held to K registers
#[derive(Parser)]
#[command(bin_name = "cargo bench --bench peers --")]
struct Arguments {
    /// Each .c file in a folder is a program, and each subfolder is one of all its .c files
    #[arg(value_name = "FOLDER", default_value = "programs")]
    folders: Vec<PathBuf>,
    /// Numbers of registers, each even and from 8 to 24
    #[arg(short, value_name = "LIST", value_delimiter = ',', default_value = "8,16")]
    k: Vec<usize>,
    /// Look for headers in this folder too
    #[arg(short = 'I', value_name = "DIR")]
    include_dirs: Vec<PathBuf>,
    /// Define a macro
    #[arg(short = 'D', value_name = "NAME[=VALUE]")]
    defines: Vec<String>,
    /// Leave out a program that takes more instructions than this in quadc, at -O2
    #[arg(long, value_name = "N", default_value_t = 100_000_000)]
    max_steps: u64,
    /// Show the traffic of every build, and not only of the best
    #[arg(long)]
    every_build: bool,
    /// cargo passes this to every benchmark
    #[arg(long, hide = true)]
    bench: bool,
}

impl Arguments {
    fn for_quadc(&self) -> Options {
        let mut options = Options::default();
        options.include_dirs = self.include_dirs.clone();
        options.defines = self.defines.clone();
        options.max_steps = self.max_steps;
        options
    }

    fn for_peers(&self) -> Vec<String> {
        let includes = self.include_dirs.iter().map(|folder| format!("-I{}", folder.display()));
        includes.chain(self.defines.iter().map(|define| format!("-D{define}"))).collect()
    }
}

/// Those that are installed. The output says which they are, and which is missing.
fn find_peers() -> Result<Vec<Peer>> {
    let mut peers = Vec::new();
    for family in [Family::Gcc, Family::Clang] {
        match Peer::find(family) {
            Ok(peer) => {
                println!("Against {family} {}", peer.version);
                peers.push(peer);
            }
            Err(error) => println!("NOT against {family}, so the ratios flatter quadc: {error}"),
        }
    }
    ensure!(!peers.is_empty(), "neither peer is installed");
    Ok(peers)
}

fn main() -> Result<()> {
    // Check the whole command line before the long work starts.
    let arguments = Arguments::parse();
    let register_sets: Vec<Registers> =
        arguments.k.iter().map(|&k| Registers::new(k)).collect::<Result<_>>()?;
    let mut sources = Vec::new();
    for folder in &arguments.folders {
        sources.extend(programs::programs_in(folder)?);
    }

    let peers = find_peers()?;
    let workshop = Workshop::new(&peers[0], arguments.for_peers())?;
    let contest = Contest { peers: &peers, workshop, options: arguments.for_quadc() };

    for registers in register_sets {
        let k = registers.k();
        let mut rows = Vec::new();
        for source in &sources {
            let verdict = contest.judge(source, registers);
            let verdict = verdict.with_context(|| format!("{} at K = {k}", source.name))?;
            rows.push(Row { program: &source.name, verdict });
        }
        let measured = table::print(k, &rows);
        if arguments.every_build {
            table::print_every_build(&rows);
        }
        ensure!(measured > 0, "every program is left out at K = {k}");
    }
    Ok(())
}
