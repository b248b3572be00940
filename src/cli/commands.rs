//! The commands that do one thing to one input: `run`, `compile`, `explain` and `trace`.

use super::args::{Common, CompileArgs, Emit, ExplainArgs, RunArgs, Single, TraceArgs};
use super::views::explain::Explanation;
use super::views::format::Format;
use super::views::run::RunView;
use super::views::trace::TraceView;
use super::views::{JSON_FORMAT, View};
use super::{RUN_FAILURE, Usage, paths, terminal, written};
use crate::{Compiled, Program, Registry, files};
use anyhow::{Context, Result, anyhow, bail};
use quadc_backend::Mode;
use quadc_midend::trace::{Indices, Trace, search};
use quadc_vm::Trap;
use std::collections::HashSet;
use std::io::{self, BufRead, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// What a shell reports for a process that a closed pipe has ended.
const CLOSED_PIPE: u8 = 141;

fn load(single: &Single, common: &Common) -> Result<(Program, Registry)> {
    let program = Program::load(&single.files, &common.options(&[single.k])?)?;
    terminal::report_warnings(program.warnings.as_ref());
    Ok((program, common.registry(std::slice::from_ref(&single.alloc))))
}

/// For the commands that do not run the program, and so would not show the trap.
fn warn_of_trapped_profile(compiled: &Compiled) {
    if let Some(trap) = &compiled.profile_trap {
        terminal::print_to_stderr(&format!(
            "warning: the profiling run trapped, so its counts prove nothing\n{trap}\n"
        ));
    }
}

fn read_stdin() -> Result<Vec<u8>> {
    files::read_limited(io::stdin().lock()).context("cannot read standard input")
}

/// Also says whether the program's input is in its options, rather than still to be read.
fn compile_to_run(
    RunArgs { single, common, .. }: &RunArgs,
    steers_compiling: bool,
) -> Result<(Compiled, bool)> {
    let has_input = common.input.is_some();
    if let [path] = &single.files[..]
        && files::has_extension(path, "quad")
    {
        if steers_compiling {
            terminal::print_to_stderr(
                "warning: a listing runs as it was compiled; -k, --alloc, -O, --float-registers, --callee-saved and --profile do nothing\n",
            );
        }
        let listing = Compiled::from_listing(
            &path.display().to_string(),
            &files::read_text(path)?,
            &common.options(&[])?,
        )?;
        return Ok((listing, has_input));
    }
    let (mut program, registry) = load(single, common)?;
    let allocator = registry.get(&single.alloc)?;
    // The profiling run and the real one must read the same.
    let reads_twice = !has_input
        && (program.options.profile || allocator.needs_profile())
        && program.reads_input();
    if reads_twice {
        program.options.input = read_stdin()?;
    }
    Ok((program.compile(allocator, single.k)?, has_input || reads_twice))
}

pub fn run(args: &RunArgs, steers_compiling: bool) -> Result<ExitCode> {
    let (compiled, has_input) = compile_to_run(args, steers_compiling)?;
    let format = args.single.format;
    let input: &mut dyn BufRead =
        if has_input { &mut &compiled.options.input[..] } else { &mut io::stdin().lock() };
    let (mut captured, mut stdout) = (Vec::new(), BufWriter::new(io::stdout()));
    let (mut captured_errors, mut stderr) = (Vec::new(), BufWriter::new(io::stderr()));
    let run = match format {
        Format::Json => compiled.execute(input, &mut captured, &mut captured_errors)?,
        _ => compiled.execute(input, &mut stdout, &mut stderr)?,
    };
    _ = stderr.flush();
    let flushed = stdout.flush();
    let ending = run.outcome.clone();
    if matches!(ending, Err((Trap::Io(ErrorKind::BrokenPipe), _)))
        || flushed.as_ref().is_err_and(|it| it.kind() == ErrorKind::BrokenPipe)
    {
        return Ok(CLOSED_PIPE.into());
    }
    flushed.context("cannot write the program's output")?;

    let trap = ending.as_ref().err().map(|(trap, pc)| compiled.trap_error(trap, *pc));
    let outcome = compiled.outcome(run, ending.unwrap_or(0), captured, captured_errors);
    let view = RunView {
        compiled: &compiled,
        outcome: &outcome,
        trap: trap.as_ref().map(ToString::to_string),
        breakdowns: &args.by,
    };
    match format {
        Format::Json => _ = terminal::print(&view.render(format))?,
        _ => terminal::print_to_stderr(&view.render(format)),
    }
    if let Some(trap) = &trap {
        terminal::report(trap);
    } else if let Some(folder) = &args.write_to {
        let granted = compiled.options.files.keys().map(PathBuf::from);
        let named = args.single.files.iter().chain(&args.common.input).cloned();
        written::write_files(folder, &outcome.files, &named.chain(granted).collect::<Vec<_>>())?;
    }
    Ok(match (trap, format) {
        (Some(_), _) => RUN_FAILURE.into(),
        (None, Format::Json) => ExitCode::SUCCESS,
        (None, _) => (outcome.exit_code as u8).into(),
    })
}

pub fn compile(CompileArgs { single, output, emit, common }: &CompileArgs) -> Result<ExitCode> {
    let (mut program, registry) = load(single, common)?;
    program.inputs.extend(common.input.iter().chain(&common.granted).cloned());
    let output = output.as_ref().filter(|path| path.as_os_str() != "-");
    if let Some(path) = output {
        paths::check_output(path, &program.inputs)?;
    }
    let wants_tac = emit
        .map_or(output.is_some_and(|path| files::has_extension(path, "tac")), |emit| {
            emit == Emit::Tac
        });
    let (kind, text) = match wants_tac {
        true => ("tac", program.target(single.k)?.module.to_string()),
        false => {
            let compiled = program.compile(registry.get(&single.alloc)?, single.k)?;
            warn_of_trapped_profile(&compiled);
            ("quad", compiled.to_string())
        }
    };
    let text = match single.format {
        Format::Table => text,
        Format::Json => format!("{:#}\n", serde_json::json!({ "format": JSON_FORMAT, kind: text })),
        Format::Markdown => text.lines().map(|line| format!("    {line}\n")).collect(),
        Format::Csv => bail!(Usage("`compile` prints code, which has no CSV form".into())),
    };
    match output {
        Some(path) => paths::write_whole(path, &text).map(|()| ExitCode::SUCCESS),
        None => terminal::print(&text),
    }
}

pub fn explain(ExplainArgs { single, function, dot, common }: &ExplainArgs) -> Result<ExitCode> {
    let (program, registry) = load(single, common)?;
    let id = match function {
        Some(name) => program.function(name)?,
        None => program.entry()?.ok_or_else(|| {
            anyhow!("name a function with --function{}", program.list_functions())
        })?,
    };
    let (target, allocator) = (program.target(single.k)?, registry.get(&single.alloc)?);
    let name = &program.module.functions[id].name;
    let id = target.function_with_code_of(name)?;
    let build =
        target.build(allocator, target.profile_for(allocator)?.as_ref(), Mode::Compact, |it| {
            it == id
        })?;
    warn_of_trapped_profile(&build.compiled);
    let explanation = Explanation::new(&target, allocator.name(), &build, id, name);
    terminal::print(&if *dot { explanation.dot() } else { explanation.render(single.format) })
}

pub fn trace(args: &TraceArgs) -> Result<ExitCode> {
    let text =
        if args.words == ["-"] { files::decode(&read_stdin()?) } else { args.words.join(" ") };
    let mut indices = Indices::default();
    let references = indices.parse(&text).map_err(|error| {
        let hint = if Path::new(&text).is_file() {
            "\n  to read a file: quadc trace - < FILE"
        } else {
            ""
        };
        anyhow!("trace:{error}{hint}")
    })?;
    if references.is_empty() {
        bail!("the trace has no references");
    }
    let initial =
        indices.parse(&args.initial).map_err(|error| Usage(format!("--initial:{error}")))?;
    let registers = args.k.get();
    if initial.len() > registers
        || initial.iter().map(|held| held.index).collect::<HashSet<_>>().len() < initial.len()
    {
        bail!(Usage(format!(
            "--initial must name distinct indices, and at most {registers} for {registers} registers"
        )));
    }
    let trace = Trace { references, registers, initial, flush: args.flush };
    let search = search(&trace, args.max_nodes.get());
    terminal::print(&TraceView::new(&trace, &indices, &search, !args.summary).print(args.format)?)
}
