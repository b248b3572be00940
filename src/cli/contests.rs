//! The commands that set allocators against each other: `compare`, `diff` and `report`.

use super::args::{Common, CompareArgs, DEFAULT_K, DiffArgs, Many, ReportArgs};
use super::values::flatten;
use super::views::View;
use super::views::baseline::{Baseline, Changes};
use super::views::diff::{Diff, Side};
use super::{FAILURE, Usage, paths, terminal};
use crate::compare::{Comparison, Contest};
use crate::report::{self, ProgramPage};
use crate::{Options, Program, Registry};
use anyhow::{Result, bail};
use quadc_midend::allocators;
use quadc_midend::regalloc::Allocator;
use rayon::prelude::*;
use std::path::PathBuf;
use std::process::ExitCode;

const REPORT_KS: [usize; 7] = [2, 3, 4, 6, 8, 12, 16];

/// What `compare` and `report` were asked to run.
struct Plan {
    /// Each program's name, and its files.
    programs: Vec<(String, Result<Vec<PathBuf>>)>,
    ks: Vec<usize>,
    names: Vec<String>,
    registry: Registry,
    options: Options,
}

impl Plan {
    fn new(many: &Many, common: &Common, default_ks: Vec<usize>) -> Result<Self> {
        let (ks, names) = (flatten(&many.field.k), flatten(&many.field.alloc));
        let ks = if ks.is_empty() { default_ks } else { ks };
        let name = |path: &PathBuf| path.display().to_string();
        let mut programs = Vec::new();
        if many.link {
            let files: Result<Vec<_>> =
                many.paths.iter().map(|path| paths::c_files_in(path)).collect();
            programs.push((name(&many.paths[0]), files.map(|lists| lists.concat())));
        } else {
            for path in &many.paths {
                match paths::c_files_in(path) {
                    Ok(files) => {
                        programs.extend(files.into_iter().map(|file| (name(&file), Ok(vec![file]))))
                    }
                    Err(error) => programs.push((name(path), Err(error))),
                }
            }
        }
        Ok(Self {
            programs,
            options: common.options(&ks)?,
            registry: common.registry(&names),
            ks,
            names,
        })
    }

    fn allocators(&self) -> Result<Vec<&dyn Allocator>> {
        if self.names.is_empty() {
            Ok(self.registry.all())
        } else {
            self.names.iter().map(|it| self.registry.get(it)).collect()
        }
    }

    /// Loads each program and gives it to `work`, in parallel. One that does not load is a failure.
    fn for_each_program<T: Send>(
        &self,
        work: impl Fn(&Program) -> (Comparison, T) + Sync,
    ) -> (Comparison, Vec<T>) {
        let progress = terminal::progress(self.programs.len());
        let one = |(name, files): &(String, Result<Vec<PathBuf>>)| {
            progress.set_message(name.clone());
            let result = match files.as_ref().map(|files| Program::load(files, &self.options)) {
                Ok(Ok(program)) => {
                    let mut program = program.named(name);
                    let (comparison, extra) = work(&program);
                    (comparison, Some((extra, program.warnings.take())))
                }
                Ok(Err(ref error)) | Err(&ref error) => {
                    (Comparison::of_failure(name.clone(), error), None)
                }
            };
            progress.inc(1);
            result
        };
        let (parts, loaded): (Vec<_>, Vec<_>) =
            self.programs.par_iter().with_max_len(1).map(one).unzip();
        drop(progress);
        let mut extras = Vec::new();
        for (extra, warnings) in loaded.into_iter().flatten() {
            terminal::report_warnings(warnings.as_ref());
            extras.push(extra);
        }
        (Comparison::join(parts), extras)
    }
}

fn report_failures(comparison: &Comparison) -> ExitCode {
    for failure in &comparison.errors {
        terminal::print_to_stderr(&format!("error: {failure}\n"));
    }
    if comparison.errors.is_empty() { ExitCode::SUCCESS } else { FAILURE.into() }
}

pub fn compare(args: &CompareArgs) -> Result<ExitCode> {
    let plan = Plan::new(&args.many, &args.common, vec![DEFAULT_K])?;
    let baseline = args.baseline.as_deref().map(Baseline::read).transpose()?;
    let contest = Contest { allocators: &plan.allocators()?, ks: &plan.ks, observer: &() };
    let (comparison, _) = plan.for_each_program(|program| (contest.run(program).comparison, ()));
    let changes = baseline.map(|baseline| Changes::new(&comparison, baseline));
    terminal::print(
        &changes
            .as_ref()
            .map_or_else(|| comparison.render(args.format), |it| it.render(args.format)),
    )?;
    let status = report_failures(&comparison);
    if let (Some(changes), Some(tolerance)) = (changes, args.fail_on_regression) {
        changes.check(tolerance)?;
    }
    Ok(status)
}

pub fn report(ReportArgs { many, output, common }: &ReportArgs) -> Result<ExitCode> {
    let mut default_ks: Vec<usize> =
        REPORT_KS.into_iter().filter(|&k| k > common.fixed_callee_saved()).collect();
    if default_ks.is_empty() {
        default_ks.push(common.fixed_callee_saved().saturating_add(1));
    }
    let mut plan = Plan::new(many, common, default_ks)?;
    plan.ks.sort_unstable();
    let named = plan.programs.iter().flat_map(|(_, files)| files).flatten();
    paths::check_output(
        output,
        &named.chain(&common.input).chain(&common.granted).cloned().collect::<Vec<_>>(),
    )?;

    let allocators = plan.allocators()?;
    let (comparison, pages) = plan.for_each_program(|program| {
        let (comparison, page) =
            ProgramPage::measure(program, &allocators, &plan.ks, plan.programs.len());
        (comparison, (page, program.inputs.clone()))
    });
    let (pages, inputs): (Vec<_>, Vec<_>) = pages.into_iter().unzip();
    paths::check_output(output, &inputs.concat())?;
    if !comparison.rows.is_empty() {
        paths::write_whole(output, report::page(&comparison, &pages, &plan.options))?;
    }
    Ok(report_failures(&comparison))
}

pub fn diff(DiffArgs { files, field, top, format, common }: &DiffArgs) -> Result<ExitCode> {
    let (mut ks, mut names) = (flatten(&field.k), flatten(&field.alloc));
    if ks.is_empty() {
        ks.push(DEFAULT_K);
    }
    if names.is_empty() {
        names.push(allocators::DEFAULT.into());
    }
    if ks.len().max(names.len()) != 2 {
        bail!(Usage(
            "`diff` needs two allocators (--alloc A,B), or two numbers of registers (-k 4,8)"
                .into()
        ));
    }
    let (program, registry) =
        (Program::load(files, &common.options(&ks)?)?, common.registry(&names));
    terminal::report_warnings(program.warnings.as_ref());
    let side = |index: usize| -> Result<Side> {
        let (allocator, k) = (names[index % names.len()].clone(), ks[index % ks.len()]);
        let compiled = program.compile(registry.get(&allocator)?, k)?;
        Ok(Side { outcome: compiled.run()?, allocator, k, compiled })
    };
    let (a, b) = rayon::join(|| side(0), || side(1));
    let sides = [a?, b?];
    if let Some(difference) = sides[0].outcome.disagreement(&sides[1].outcome) {
        bail!("the two runs disagree: {difference}");
    }
    terminal::print(&Diff { sides, top: *top }.render(*format))
}
