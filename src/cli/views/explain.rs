//! One function's live sets, its interference graph, and what an allocator did with it.

use super::View;
use super::convention::ConventionView;
use crate::compile::{Build, Target, Working, op_text};
use crate::table::{Section, row};
use cranelift_entity::EntityRef;
use quadc_midend::regalloc::{Event, Graph, Location, Op, OpId, Problem, Step};
use quadc_midend::tac::{Class, FuncId, Printer, Var};
use serde::Serialize;
use serde_json::{Value, json};
use std::collections::BTreeSet;

/// A label or an op, with what is live after it.
#[derive(Serialize)]
struct Line {
    op: Option<u32>,
    code: String,
    line: u32,
    /// The function that it was written in, if that is another.
    inlined_from: Option<String>,
    frequency: f64,
    live: Vec<String>,
    /// Where its operands are.
    places: String,
    /// The loads and stores that the allocation has for it.
    traffic: Vec<String>,
}

/// The integers, and then the floats if the function has any.
pub struct Explanation<'a> {
    classes: Vec<OneClass<'a>>,
    /// The functions whose code it has, by inlining.
    inlined: BTreeSet<&'a str>,
    /// The function that was asked for. It is among those, if it is not this one.
    asked_for: &'a str,
}

impl<'a> Explanation<'a> {
    pub fn new(
        target: &'a Target,
        allocator: &'a str,
        build: &'a Build,
        id: FuncId,
        asked_for: &'a str,
    ) -> Self {
        let module = &target.module;
        let sources = module.functions[id].insts().filter_map(|inst| inst.site.inlined_from);
        let one_class = |working| OneClass::new(target, allocator, build, id, working);
        Self {
            classes: build.workings[id].iter().map(one_class).collect(),
            inlined: sources.map(|source| &*module.inlined[source]).collect(),
            asked_for,
        }
    }

    /// The interference graphs for Graphviz.
    pub fn dot(&self) -> String {
        self.classes.iter().map(OneClass::dot).collect()
    }

    fn inlining(&self) -> Option<Section> {
        let name = self.classes[0].working.problem.name();
        let list = self.inlined.iter().copied().collect::<Vec<_>>().join(", ");
        let mut notes = vec![format!("{name} has the code of {list}")];
        if self.asked_for != name {
            notes.insert(
                0,
                format!("every call of {} is inlined, so this is {name}", self.asked_for),
            );
        }
        (!self.inlined.is_empty()).then(|| Section::default().titled("Inlining").with_notes(notes))
    }
}

impl View for Explanation<'_> {
    fn json(&self) -> Value {
        let mut json = self.classes[0].json();
        json["inlined"] = json!(self.inlined);
        if let Some(floats) = self.classes.get(1) {
            json["float"] = floats.json();
        }
        json
    }

    fn sections(&self) -> Vec<Section> {
        self.inlining()
            .into_iter()
            .chain(self.classes.iter().flat_map(OneClass::sections))
            .collect()
    }
}

struct OneClass<'a> {
    allocator: &'a str,
    working: &'a Working,
    lines: Vec<Line>,
    /// The text of each op.
    codes: Vec<String>,
    graph: Graph,
    convention: ConventionView<'a>,
}

impl<'a> OneClass<'a> {
    fn new(
        target: &Target,
        allocator: &'a str,
        build: &'a Build,
        id: FuncId,
        working: &'a Working,
    ) -> Self {
        let (module, problem) = (&*target.module, &working.problem);
        let function = &module.functions[id];
        let printer = Printer::new(module, &module.global_names(), function);
        let codes: Vec<String> =
            problem.ops().map(|(_, op)| op_text(&printer, function, op)).collect();
        let mut traffic = traffic_by_op(build, id, problem);
        let mut lines = Vec::new();
        for block in problem.cfg().blocks() {
            let line = |op: &Op, code, live: &[Var]| Line {
                op: None,
                code,
                line: op.origin.position.line,
                inlined_from: function.blocks[op.origin.block][op.origin.index]
                    .site
                    .inlined_from
                    .map(|id| module.inlined[id].to_string()),
                frequency: op.frequency,
                live: live.iter().map(|&var| problem.variable(var).name.to_string()).collect(),
                places: String::new(),
                traffic: Vec::new(),
            };
            let live_in = problem.live().blocks().live_in(block);
            lines.push(line(problem.op(problem.first_op(block)), format!("{block}:"), live_in));
            for at in problem.live_sets(block) {
                lines.push(Line {
                    op: Some(at.id.as_u32()),
                    places: places(problem, at.op, &working.allocation[at.id]),
                    traffic: std::mem::take(&mut traffic[at.id.index()]),
                    ..line(at.op, codes[at.id.index()].clone(), at.after())
                });
            }
        }
        let convention = ConventionView::new(target, id, problem);
        Self { allocator, working, lines, codes, graph: Graph::of(problem), convention }
    }

    fn is_float(&self) -> bool {
        self.working.problem.class() == Class::Float
    }

    fn subject(&self) -> String {
        format!("{}{}", self.working.problem.name(), if self.is_float() { " (floats)" } else { "" })
    }

    fn neighbours(&self) -> Vec<Vec<&str>> {
        let mut neighbours = vec![Vec::new(); self.graph.nodes.len()];
        for &(a, b) in &self.graph.edges {
            neighbours[a].push(&*self.graph.nodes[b]);
            neighbours[b].push(&*self.graph.nodes[a]);
        }
        neighbours
    }

    fn steps(&self) -> impl Iterator<Item = String> {
        let at = |op: OpId| {
            format!(
                "at `{}` (line {}): ",
                self.codes[op.index()],
                self.working.problem.op(op).origin.position.line
            )
        };
        self.working.log.events().iter().map(move |event| match event {
            Event::Note { op, .. } => format!("{}{event}", op.map(at).unwrap_or_default()),
            Event::Build { .. } => event.to_string(),
            _ => format!("  {}", self.working.describe(event)),
        })
    }

    /// Copies are dashed.
    fn dot(&self) -> String {
        let quoted =
            |text: &str| format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""));
        let name = |node: usize| quoted(&self.graph.nodes[node]);
        let mut dot = format!("graph {} {{\n", quoted(&self.subject()));
        // Graphviz takes a name that starts with `%` for one of its own, so each gets a label.
        for node in 0..self.graph.nodes.len() {
            dot += &format!("  {0} [label={0}];\n", name(node));
        }
        for &(a, b) in &self.graph.edges {
            dot += &format!("  {} -- {};\n", name(a), name(b));
        }
        for &(a, b) in &self.graph.copies {
            dot += &format!("  {} -- {} [style=dashed];\n", name(a), name(b));
        }
        dot + "}\n"
    }
}

fn places(problem: &Problem, op: &Op, step: &Step) -> String {
    let operands = op.def.iter().zip(&step.def).chain(op.uses.iter().zip(&step.uses));
    let place = |(&var, location): (&Var, &Location)| {
        format!(
            "{}:{}",
            problem.variable(var).name,
            location.register().map_or("memory".into(), |reg| problem.describe(reg.into()))
        )
    };
    let mut places: Vec<String> = operands.map(place).collect();
    places.dedup();
    places.join(" ")
}

/// For each op, its loads and stores of variables, such as "load x".
fn traffic_by_op(build: &Build, id: FuncId, problem: &Problem) -> Vec<Vec<String>> {
    let code = &build.compiled.code;
    let mut traffic = vec![Vec::new(); problem.ops().len()];
    for (pc, op) in (code.functions[id.index()].start..).zip(&build.codes[id].ops) {
        let counts = crate::Counts::of(code.cost(pc, 1));
        let is_float = counts.has_float_traffic();
        if counts.allocator_traffic > 0 && is_float == (problem.class() == Class::Float) {
            let verb = if counts.loads > 0 { "load" } else { "store" };
            traffic[op.index()]
                .push(format!("{verb} {}", code.code[pc].note.as_deref().unwrap_or("?")));
        }
    }
    traffic
}

impl View for OneClass<'_> {
    fn json(&self) -> Value {
        let pairs = |pairs: &[(usize, usize)]| {
            pairs
                .iter()
                .map(|&(a, b)| [&self.graph.nodes[a], &self.graph.nodes[b]])
                .collect::<Vec<_>>()
        };
        json!({
            "function": self.working.problem.name(),
            "allocator": self.allocator,
            "k": self.working.problem.convention().k(),
            "convention": self.convention.json(),
            "code": self.lines,
            "interference": { "nodes": self.graph.nodes, "edges": pairs(&self.graph.edges), "copies": pairs(&self.graph.copies) },
            "steps": self.steps().map(|step| step.trim().to_string()).collect::<Vec<_>>(),
        })
    }

    fn sections(&self) -> Vec<Section> {
        let problem = &self.working.problem;
        let has_inlined_code = self.lines.iter().any(|line| line.inlined_from.is_some());
        let last = |text: &str| if has_inlined_code { row![text] } else { Vec::new() };
        let code = self.lines.iter().map(|line| {
            let code = match line.op {
                Some(_) => format!("  {}", line.code),
                None if problem.cfg().blocks().len() > 1 => format!(
                    "{} (frequency {})",
                    line.code,
                    (line.frequency * 100.0).round() / 100.0
                ),
                None => line.code.clone(),
            };
            let cells = row![
                code,
                format!("{{{}}}", line.live.join(",")),
                &*line.places,
                line.traffic.join(", ")
            ];
            [cells, last(line.inlined_from.as_deref().unwrap_or_default())].concat()
        });
        let graph = self
            .graph
            .nodes
            .iter()
            .zip(self.neighbours())
            .map(|(node, others)| row![&**node, others.len(), others.join(" ")]);
        let copies = self.graph.copies.iter().map(|&(a, b)| {
            format!("{} and {} are related by a copy", self.graph.nodes[a], self.graph.nodes[b])
        });
        let sections = [
            Section::table(
                [row!["code", "live variables", "registers", "traffic"], last("from")].concat(),
                code,
            )
            .titled(format!("Liveness in {}", self.subject())),
            Section::table(row!["variable", "degree", "interferes with"], graph)
                .titled("Interference graph")
                .with_notes(copies),
            Section::default()
                .titled(format!(
                    "What {} did with {} = {}",
                    self.allocator,
                    if self.is_float() { "F" } else { "K" },
                    problem.convention().k()
                ))
                .with_notes(self.steps()),
        ];
        self.convention.section().into_iter().chain(sections).collect()
    }
}
