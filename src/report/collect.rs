//! Runs one program's comparison, and keeps what its page needs.

use super::data::{File, LineTraffic, ProgramPage, Run, SourceLine, TacFunction};
use super::function::{function_run, tac_function};
use crate::compare::{Comparison, Contest, Observer};
use crate::compile::{Build, Outcome, Target};
use crate::program::Program;
use quadc_midend::regalloc::Allocator;
use quadc_midend::tac::{FuncId, SourceFile};
use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::{Mutex, PoisonError};

/// TAC instructions times runs whose code the whole report can hold. Past it, code is kept for
/// fewer values of K, and then for fewer functions.
const CODE_BUDGET: usize = 100_000;
const MAX_FUNCTION_SIZE: usize = 1200;
/// The values of K that are most worth showing in full, best first.
const FAVOURITE_KS: [usize; 5] = [4, 8, 3, 6, 2];

impl ProgramPage {
    /// `programs` is how many share the report.
    pub fn measure(
        program: &Program,
        allocators: &[&dyn Allocator],
        ks: &[usize],
        programs: usize,
    ) -> (Comparison, Self) {
        let collector = Collector::new(program, ks, CODE_BUDGET / programs / allocators.len());
        let observed =
            Contest { allocators, ks, observer: &collector, is_timed: false }.run(program);
        let mut runs = observed.details;
        let page = Self {
            name: program.name().into(),
            level: format!("-{:?}", program.level),
            files: program.module.files.iter().map(file).collect(),
            instructions: share_instructions(&mut runs),
            runs,
            functions: collector.functions.into_inner().unwrap_or_else(PoisonError::into_inner),
        };
        (observed.comparison, page)
    }
}

fn file(source: &SourceFile) -> File {
    let lines = source.lines.iter().map(|(&line, text)| SourceLine { line, text: text.clone() });
    File { name: source.name.clone(), lines: lines.collect() }
}

/// Most instructions occur in many runs. This makes the runs refer to one list of them, and gives it.
fn share_instructions(runs: &mut [Run]) -> Vec<String> {
    let (mut shared, mut numbers) = (Vec::new(), HashMap::new());
    for function in runs.iter_mut().flat_map(|run| &mut run.functions) {
        let own = std::mem::take(&mut function.instructions);
        for (statement, text) in function.code.iter_mut().zip(own) {
            statement.instruction = *numbers.entry(text).or_insert_with_key(|text: &String| {
                shared.push(text.clone());
                shared.len() - 1
            });
        }
    }
    shared
}

struct Collector {
    ks_with_code: Vec<usize>,
    /// By name, since `-O3` numbers the functions anew for each K.
    shown: HashSet<String>,
    /// By K. The first run at each K fills it in.
    functions: Mutex<BTreeMap<usize, Vec<TacFunction>>>,
}

impl Collector {
    /// `budget` is in TAC instructions, for all values of K together.
    fn new(program: &Program, ks: &[usize], budget: usize) -> Self {
        // Take functions while they fit. A program among many still gets a useful share.
        let room = budget.max(MAX_FUNCTION_SIZE);
        let (mut shown, mut shown_size) = (HashSet::new(), 0);
        for function in program.module.functions.values() {
            let size = function.size();
            if size <= MAX_FUNCTION_SIZE && shown_size + size <= room {
                shown_size += size;
                shown.insert(function.name.clone());
            }
        }
        // Then take as many values of K as that leaves room for.
        let mut ks_with_code = ks.to_vec();
        ks_with_code.sort_by_key(|k| {
            FAVOURITE_KS.iter().position(|it| it == k).unwrap_or(FAVOURITE_KS.len())
        });
        ks_with_code.truncate((budget / (shown_size + 1)).max(1));
        Self { ks_with_code, shown, functions: Mutex::default() }
    }
}

impl Observer for Collector {
    type Detail = Run;

    fn is_shown(&self, target: &Target, function: FuncId) -> bool {
        let function = &target.module.functions[function];
        self.shown.contains(&function.name)
            && function.size() <= MAX_FUNCTION_SIZE
            && self.ks_with_code.contains(&target.k())
    }

    fn observe(&self, target: &Target, allocator: &str, build: &Build, outcome: &Outcome) -> Run {
        let (k, compiled) = (target.k(), &build.compiled);
        let mut lines = Vec::new();
        for (at, counts) in
            compiled.counts_by(&outcome.executions, |pc| compiled.code.code[pc].position)
        {
            if counts.traffic > 0 {
                let (traffic, allocator_traffic) = (counts.traffic, counts.allocator_traffic);
                lines.push(LineTraffic {
                    file: at.file,
                    line: at.line,
                    traffic,
                    allocator_traffic,
                });
            }
        }

        let shown =
            || build.workings.iter().flat_map(|(id, all)| all.iter().map(move |it| (id, it)));
        if self.ks_with_code.contains(&k) {
            let tac = || {
                let globals = target.module.global_names();
                shown().map(|(id, it)| tac_function(target, &globals, id, &it.problem)).collect()
            };
            self.functions
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .entry(k)
                .or_insert_with(tac);
        }
        let functions = shown().map(|(id, it)| function_run(build, id, it, outcome)).collect();
        Run { allocator: allocator.into(), k, lines, functions }
    }
}
