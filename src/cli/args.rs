//! The commands and their flags.

use super::Usage;
use super::values::{self, CalleeSaved, EXTERNAL_PREFIX, List};
use super::views::format::Format;
use super::views::run::Breakdown;
use crate::{External, OptLevel, Options, Registry, files};
use anyhow::Result;
use clap::{Args, Parser, Subcommand};
use quadc_midend::allocators;
use quadc_midend::trace::DEFAULT_FRONTIER_CAP;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

pub const DEFAULT_K: usize = 8;

const EXAMPLES: [(&str, &str); 8] = [
    ("run", "sort.c -k 4 --alloc color --by line"),
    ("run", "products.c -O0 --set x=2 --set y=3 --set z=5"),
    ("compile", "sort.c -k 4 -o sort.quad"),
    ("compare", "programs -k 4,8 --alloc color,mincut,optimal"),
    ("diff", "sort.c -k 4 --alloc color,optimal"),
    ("explain", "sort.c --function partition -k 3 --alloc color"),
    ("trace", "\"x1 x2 x3* x2* x3 x1 x2\" -k 2"),
    ("report", "programs -k 2..16 -o report.html"),
];

/// The examples for one command, or for all, and the allocators.
fn epilogue(command: Option<&str>) -> String {
    let examples = EXAMPLES.iter().filter(|(own, _)| command.is_none_or(|command| command == *own));
    let mut text = examples.fold("Examples:\n".to_string(), |text, (command, args)| {
        format!("{text}  quadc {command} {args}\n")
    });
    if command != Some("trace") {
        text += "\nAllocators:\n";
        for allocator in Registry::new().all() {
            text += &format!("  {:<14}{}\n", allocator.name(), allocator.description());
        }
        text += "  exec:COMMAND  your own, in any language";
    }
    text
}

/// Compiles C for a simulated register machine, runs it, and counts exactly how many loads and
/// stores each register allocator costs.
#[derive(Parser)]
#[command(name = "quadc", version, after_help = epilogue(None), args_override_self = true)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Run a program and count its loads and stores
    #[command(after_help = epilogue(Some("run")))]
    Run(RunArgs),
    /// Print a program's Move/Quad listing, or its three-address code
    #[command(after_help = epilogue(Some("compile")))]
    Compile(CompileArgs),
    /// Rank allocators on programs
    #[command(after_help = epilogue(Some("compare")))]
    Compare(CompareArgs),
    /// Show where two allocators, or two values of K, differ
    #[command(after_help = epilogue(Some("diff")))]
    Diff(DiffArgs),
    /// Show a function's liveness and interference, and an allocator's steps
    #[command(after_help = epilogue(Some("explain")))]
    Explain(ExplainArgs),
    /// Find the cheapest use of index registers for a trace (Kennedy's problem)
    #[command(after_help = epilogue(Some("trace")))]
    Trace(TraceArgs),
    /// Write a comparison as one HTML page
    #[command(after_help = epilogue(Some("report")))]
    Report(ReportArgs),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct RunArgs {
    #[command(flatten)]
    pub single: Single,
    /// Also break the counts down
    #[arg(long, value_name = "PART", value_delimiter = ',')]
    pub by: Vec<Breakdown>,
    /// Save the files that the program writes, inside this folder
    #[arg(long, value_name = "DIR")]
    pub write_to: Option<PathBuf>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Emit {
    Quad,
    Tac,
}

#[derive(Args)]
pub struct CompileArgs {
    #[command(flatten)]
    pub single: Single,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// What to write [default: tac if OUT ends in .tac, else quad]
    #[arg(long)]
    pub emit: Option<Emit>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct ExplainArgs {
    #[command(flatten)]
    pub single: Single,
    /// The function to explain [default: the entry function]
    #[arg(short, long, value_name = "NAME")]
    pub function: Option<String>,
    /// Print only the interference graph, for Graphviz
    #[arg(long, conflicts_with = "format")]
    pub dot: bool,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct DiffArgs {
    /// C files, which are linked, or one .tac file
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    pub field: Field,
    /// How many rows each table shows before it sums the rest
    #[arg(long, value_name = "N", default_value_t = 15)]
    pub top: usize,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct CompareArgs {
    #[command(flatten)]
    pub many: Many,
    /// Show the changes since this output of `compare --format json`
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,
    /// Fail if any traffic has risen since the baseline, or by more than PERCENT
    #[arg(long, value_name = "PERCENT", requires = "baseline", num_args = 0..=1, require_equals = true, default_missing_value = "0", value_parser = values::percentage)]
    pub fail_on_regression: Option<f64>,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct ReportArgs {
    #[command(flatten)]
    pub many: Many,
    /// The page to write
    #[arg(short, long, value_name = "OUT.html")]
    pub output: PathBuf,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct TraceArgs {
    /// References such as "x1 x2* x1", where * modifies; or - to read them from standard input
    #[arg(required = true, value_name = "TRACE")]
    pub words: Vec<String>,
    /// The number of registers
    #[arg(short, default_value = "8")]
    pub k: NonZeroUsize,
    /// Charge a store for each register that is still modified at the end
    #[arg(long)]
    pub flush: bool,
    /// What the registers hold at first, such as "x1 x2*"
    #[arg(long, value_name = "REGS", default_value = "", hide_default_value = true)]
    pub initial: String,
    /// The most configurations to keep for a step; past it, the result is not proven
    #[arg(long, value_name = "N", default_value_t = NonZeroUsize::new(DEFAULT_FRONTIER_CAP).unwrap_or(NonZeroUsize::MIN))]
    pub max_nodes: NonZeroUsize,
    /// Print the costs without the steps
    #[arg(long)]
    pub summary: bool,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
}

/// One program, one allocator and one K.
#[derive(Args)]
pub struct Single {
    /// C files, which are linked, or one .tac file; `run` also takes a .quad listing
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// The number of registers, from 2 to 61
    #[arg(short, default_value_t = DEFAULT_K, value_parser = values::k)]
    pub k: usize,
    /// The allocator
    #[arg(long, value_name = "NAME", default_value = allocators::DEFAULT, value_parser = values::allocator)]
    pub alloc: String,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
}

/// Several programs.
#[derive(Args)]
pub struct Many {
    /// Each file, and each .c file in a folder, is a program
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Link all the files as one program
    #[arg(long)]
    pub link: bool,
    #[command(flatten)]
    pub field: Field,
}

/// Several allocators and values of K.
#[derive(Args)]
pub struct Field {
    /// Numbers of registers, such as 3,4,8 or 2..16 [default: 8; for a report, 2,3,4,6,8,12,16]
    #[arg(short, value_name = "LIST", value_parser = values::ks)]
    pub k: Vec<List<usize>>,
    /// Allocators, with commas between them [default: all; for a diff, mincut]
    #[arg(long, value_name = "LIST", value_parser = values::allocators)]
    pub alloc: Vec<List<String>>,
}

#[derive(Args)]
#[command(next_help_heading = "Building and running")]
pub struct Common {
    /// The level of the shared passes: 0 to 3 [default: 1; for a .tac file, 0]
    #[arg(short = 'O', value_name = "LEVEL", value_parser = values::opt_level)]
    opt_level: Option<OptLevel>,
    /// The number of float registers, from 2 to 61 [default: K]
    #[arg(long, value_name = "F", value_parser = values::k)]
    float_registers: Option<usize>,
    /// Make the top N registers of each class callee-saved, or let each function have its own N
    /// [default: 0; at -O3, auto]
    #[arg(long, value_name = "N|auto", value_parser = values::callee_saved)]
    callee_saved: Option<CalleeSaved>,
    /// Run the program once first, and give the allocators its true frequencies
    #[arg(long)]
    profile: bool,
    /// Look for headers in this folder too
    #[arg(short = 'I', value_name = "DIR")]
    include_dirs: Vec<PathBuf>,
    /// Define a macro
    #[arg(short = 'D', value_name = "NAME[=VALUE]")]
    defines: Vec<String>,
    /// The function to run [default: main, or the only one]
    #[arg(long, value_name = "FUNCTION")]
    entry: Option<String>,
    /// Give a static, or a parameter of the entry function, its first value
    #[arg(long, value_name = "NAME=VALUE", value_delimiter = ',', value_parser = values::assignment)]
    set: Vec<(String, i64)>,
    /// The program's standard input
    #[arg(long, value_name = "FILE")]
    pub input: Option<PathBuf>,
    /// Let the program open this file, or the files in this folder
    #[arg(long = "file", value_name = "PATH")]
    pub granted: Vec<PathBuf>,
    /// Trap after this many instructions
    #[arg(long, value_name = "N", default_value_t = Options::default().max_steps)]
    max_steps: u64,
    /// The size of the stack
    #[arg(long, value_name = "WORDS", default_value_t = Options::default().max_stack)]
    max_stack: u32,
    /// Trap after this much output
    #[arg(long, value_name = "BYTES", default_value_t = Options::default().max_output)]
    max_output: u64,
    /// The work that `optimal` may spend on each part of a function
    #[arg(long, value_name = "N", default_value_t = allocators::DEFAULT_BUDGET)]
    budget: u64,
    /// How long an exec: allocator may take for one function
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = values::seconds)]
    exec_timeout: Duration,
    /// The program's own arguments
    #[arg(last = true, value_name = "ARG")]
    arguments: Vec<String>,
}

impl Common {
    /// The number that every function has, and that K must exceed.
    pub fn fixed_callee_saved(&self) -> usize {
        if let Some(CalleeSaved::Top(count)) = self.callee_saved { count } else { 0 }
    }

    /// Also checks that the convention works for each K.
    pub fn options(&self, ks: &[usize]) -> Result<Options> {
        let mut options = Options {
            opt_level: self.opt_level,
            include_dirs: self.include_dirs.clone(),
            defines: self.defines.clone(),
            entry: self.entry.clone(),
            float_registers: self.float_registers,
            callee_saved: self.fixed_callee_saved(),
            auto_callee_saved: self.callee_saved.map(|it| it == CalleeSaved::Auto),
            profile: self.profile,
            set: self.set.clone(),
            input: self.input.as_deref().map(files::read_bytes).transpose()?.unwrap_or_default(),
            max_steps: self.max_steps,
            max_stack: self.max_stack,
            max_output: self.max_output,
            arguments: self.arguments.clone(),
            files: Default::default(),
        };
        for &k in ks {
            options.conventions(k).map_err(|error| Usage(error.to_string()))?;
        }
        for path in &self.granted {
            options.grant(path)?;
        }
        Ok(options)
    }

    /// The built-in allocators, and the external ones among `names`.
    pub fn registry(&self, names: &[String]) -> Registry {
        let mut registry = Registry::with_budget(self.budget);
        for command in names.iter().filter_map(|name| name.strip_prefix(EXTERNAL_PREFIX)) {
            registry.register(External::new(command, self.exec_timeout));
        }
        registry
    }
}
