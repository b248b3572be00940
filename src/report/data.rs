//! What the report shows of one program. `scripts/types.d.ts` describes it from the other side.

use crate::compare::{Comparison, Contest, Observer};
use crate::compile::{Build, Target, Working, op_text};
use crate::program::Program;
use crate::run::Outcome;
use cranelift_entity::EntityRef;
use quadc_midend::annotate::residents;
use quadc_midend::regalloc::{Allocator, Event, OpId, Problem};
use quadc_midend::tac::{FuncId, Printer};
use quadc_vm::Kind;
use serde::Serialize;
use serde_json::{Value, json};
use std::collections::{BTreeMap, HashMap};
use std::sync::{Mutex, PoisonError};

/// TAC instructions times runs whose code the whole report can hold. Past it, code is kept for
/// fewer values of K, and then for fewer functions.
const CODE_BUDGET: usize = 100_000;
const MAX_FUNCTION_SIZE: usize = 1200;
/// A longer colouring is not stepped through.
const MAX_EVENTS: usize = 600;
const MAX_EDGES: usize = 1500;
/// The values of K that are most worth showing in full, best first.
const FAVOURITE_KS: [usize; 5] = [4, 8, 3, 6, 2];

#[derive(Serialize)]
pub struct ProgramPage {
    pub name: String,
    pub level: String,
    files: Vec<Value>,
    runs: Vec<RunPage<usize>>,
    /// The TAC of the functions that have code, for each K that has.
    functions: BTreeMap<usize, Vec<Value>>,
    /// The distinct instructions, which runs refer to by number.
    instructions: Vec<String>,
}

#[derive(Serialize)]
struct RunPage<Text> {
    allocator: String,
    k: usize,
    /// File, line, traffic and allocator traffic.
    lines: Vec<[u64; 4]>,
    functions: Vec<FunctionRun<Text>>,
}

#[derive(Serialize)]
struct FunctionRun<Text> {
    /// The instruction, its op, its kind of traffic (0 for none), and how often it ran.
    code: Vec<(Text, u32, usize, u64)>,
    /// A variable, its register (0 for memory), and the first and last op that it is there after.
    ranges: Vec<[u32; 4]>,
    colouring: Option<Vec<Value>>,
}

struct Collector {
    ks_with_code: Vec<usize>,
    is_shown: Vec<bool>,
    functions: Mutex<BTreeMap<usize, Vec<Value>>>,
}

impl ProgramPage {
    /// `programs` is how many share the report.
    pub fn measure(
        program: &Program,
        allocators: &[&dyn Allocator],
        ks: &[usize],
        programs: usize,
    ) -> (Comparison, Self) {
        let collector = Collector::new(program, ks, CODE_BUDGET / programs / allocators.len());
        let (comparison, runs) = Contest { allocators, ks, observer: &collector }.run(program);
        let (mut instructions, mut numbers) = (Vec::new(), HashMap::new());
        let mut number = |text: String| {
            *numbers.entry(text).or_insert_with_key(|text: &String| {
                instructions.push(text.clone());
                instructions.len() - 1
            })
        };
        let mut compact = |FunctionRun { code, ranges, colouring }| {
            let code = Vec::into_iter(code)
                .map(|(text, op, kind, times)| (number(text), op, kind, times))
                .collect();
            FunctionRun { code, ranges, colouring }
        };
        let runs = runs.into_iter().map(|RunPage { allocator, k, lines, functions }| RunPage {
            allocator,
            k,
            lines,
            functions: functions.into_iter().map(&mut compact).collect(),
        });
        let runs = runs.collect();
        let files = program.module.files.iter().map(
            |file| json!({ "name": file.name, "lines": file.lines.iter().collect::<Vec<_>>() }),
        );
        let functions = collector.functions.into_inner().unwrap_or_else(PoisonError::into_inner);
        let (name, level) = (program.name().into(), format!("-{:?}", program.level));
        (comparison, Self { name, level, files: files.collect(), runs, functions, instructions })
    }
}

impl Collector {
    /// `budget` is in TAC instructions, for all values of K together.
    fn new(program: &Program, ks: &[usize], budget: usize) -> Self {
        // A program among many still gets a useful share.
        let mut room = budget.max(MAX_FUNCTION_SIZE);
        let mut shown_size = 1;
        let sizes = program.module.functions.values().map(|function| function.insts().count());
        let fits = |size: usize| {
            let fits = size <= MAX_FUNCTION_SIZE.min(room);
            (room, shown_size) =
                if fits { (room - size, shown_size + size) } else { (room, shown_size) };
            fits
        };
        let is_shown = sizes.map(fits).collect();
        let mut ks_with_code = ks.to_vec();
        ks_with_code.sort_by_key(|k| {
            FAVOURITE_KS.iter().position(|it| it == k).unwrap_or(FAVOURITE_KS.len())
        });
        ks_with_code.truncate((budget / shown_size).max(1));
        Self { ks_with_code, is_shown, functions: Mutex::default() }
    }
}

impl Observer for Collector {
    type Detail = RunPage<String>;

    fn is_shown(&self, target: &Target, function: FuncId) -> bool {
        self.is_shown[function.index()] && self.ks_with_code.contains(&target.convention.k())
    }

    fn observe(
        &self,
        target: &Target,
        allocator: &str,
        build: &Build,
        outcome: &Outcome,
    ) -> RunPage<String> {
        let (k, compiled) = (target.convention.k(), &build.compiled);
        let by_line = compiled.counts_by(&outcome.executions, |pc| compiled.code.code[pc].position);
        let lines = by_line.into_iter().filter(|(_, counts)| counts.traffic > 0);
        let lines = lines
            .map(|(at, counts)| {
                [at.file.into(), at.line.into(), counts.traffic, counts.allocator_traffic]
            })
            .collect();
        let shown = build
            .workings
            .iter()
            .enumerate()
            .filter_map(|(id, it)| Some((FuncId::new(id), it.as_ref()?)));
        if self.ks_with_code.contains(&k) {
            let mut functions = self.functions.lock().unwrap_or_else(PoisonError::into_inner);
            functions.entry(k).or_insert_with(|| {
                shown.clone().map(|(id, it)| tac(target, id, &it.problem)).collect()
            });
        }
        let run_of = |(id, working)| FunctionRun {
            code: code(build, id, outcome),
            ranges: ranges(working),
            colouring: colouring(working),
        };
        RunPage { allocator: allocator.into(), k, lines, functions: shown.map(run_of).collect() }
    }
}

/// Each op is its text, its file and line, its block, and how many variables are live after it.
fn tac(target: &Target, id: FuncId, problem: &Problem) -> Value {
    let function = &target.module.functions[id];
    let printer = Printer::new(&target.module, &target.module.global_names(), function);
    let mut ops = Vec::new();
    for block in problem.cfg().blocks() {
        let mut live = problem.live().blocks().live_in(block).to_vec();
        for (id, op) in problem.ops_in(block) {
            problem.live().advance(id, &mut live);
            ops.push(json!([
                op_text(&printer, function, op),
                op.origin.position.file,
                op.origin.position.line,
                block.as_u32(),
                live.len()
            ]));
        }
    }
    let variables: Vec<&str> = problem.variables().map(|(_, variable)| &*variable.name).collect();
    json!({ "name": function.name, "variables": variables, "ops": ops })
}

fn code(build: &Build, id: FuncId, outcome: &Outcome) -> Vec<(String, u32, usize, u64)> {
    let program = &build.compiled.code;
    let statements = (program.functions[id.index()].start..).zip(&build.codes[id.index()].ops);
    let describe = |(pc, op): (usize, &OpId)| {
        let kind = Kind::ALL
            .iter()
            .position(|&kind| program.cost(pc, 1).of_kind(kind) != Default::default());
        let note = program.code[pc]
            .note
            .as_ref()
            .filter(|_| kind.is_some())
            .map(|note| format!(" // {note}"));
        (
            format!("{}{}", program.instruction_text(pc), note.unwrap_or_default()),
            op.as_u32(),
            kind.map_or(0, |it| it + 1),
            outcome.executions[pc],
        )
    };
    statements.map(describe).collect()
}

fn ranges(Working { problem, allocation, .. }: &Working) -> Vec<[u32; 4]> {
    let residents = residents(problem, allocation);
    let mut ranges = Vec::<[u32; 4]>::new();
    let mut latest = HashMap::new();
    for block in problem.cfg().blocks() {
        let mut live = problem.live().blocks().live_in(block).to_vec();
        for (id, _) in problem.ops_in(block) {
            problem.live().advance(id, &mut live);
            for &var in &live {
                let reg = residents[id]
                    .iter()
                    .find_map(|it| it.reg.filter(|_| it.var == var))
                    .map_or(0, |it| it.number().into());
                match latest.get(&var).map(|&index: &usize| &mut ranges[index]) {
                    Some([_, same, _, last]) if (*same, *last + 1) == (reg, id.as_u32()) => {
                        *last += 1
                    }
                    _ => {
                        latest.insert(var, ranges.len());
                        ranges.push([var.as_u32(), reg, id.as_u32(), id.as_u32()]);
                    }
                }
            }
        }
    }
    ranges
}

/// The steps of graph colouring, if the allocator took any and they are not too many.
fn colouring(working: &Working) -> Option<Vec<Value>> {
    let events = working.log.events();
    let edges = |event: &Event| {
        if let Event::Build { graph, .. } = event { Some(graph.edges.len()) } else { None }
    };
    if events.len() > MAX_EVENTS || events.iter().filter_map(edges).max()? > MAX_EDGES {
        return None;
    }
    let describe = |event: &Event| {
        let (kind, detail) = match event {
            Event::Build { graph, .. } => (
                "build",
                json!({ "nodes": graph.nodes, "edges": graph.edges, "copies": graph.copies }),
            ),
            Event::Simplify { node, .. } => ("simplify", json!([node])),
            Event::Coalesce { kept, merged, .. } => ("coalesce", json!([merged, kept])),
            Event::Freeze { node } => ("freeze", json!([node])),
            Event::PotentialSpill { node, .. } => ("spill", json!([node])),
            Event::Select { node, register } => {
                ("select", json!([node, register.map_or(0, |reg| reg.number())]))
            }
            Event::Rewrite { node, .. } => ("rewrite", json!([node])),
            _ => ("note", json!([])),
        };
        json!([kind, event.to_string(), detail])
    };
    Some(events.iter().map(describe).collect())
}
