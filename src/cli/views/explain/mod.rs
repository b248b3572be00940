//! One function's live sets, its interference graph, and what an allocator did with it.

mod added;
mod code;
mod convention;
mod graph;
mod liveness;
mod one_class;
mod presentation;
mod steps;
mod variables;

pub use graph::GraphExplanation;
pub use presentation::Presentation;

use super::View;
use crate::compile::{Build, Refusal, Target};
use crate::table::Section;
use one_class::OneClass;
use quadc_midend::annotate::Grain;
use quadc_midend::tac::FuncId;
use serde_json::{Value, json};
use std::collections::BTreeSet;

/// What there is to explain.
#[derive(Clone, Copy)]
pub enum Subject<'a> {
    Built(&'a Build),
    Refused(&'a Refusal),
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
        subject: Subject<'a>,
        id: FuncId,
        asked_for: &'a str,
        liveness: Option<Grain>,
    ) -> Self {
        let module = &target.fitted.module;
        let sources = module.functions[id].insts().filter_map(|inst| inst.site.inlined_from);
        let one_class = |working| OneClass::new(target, allocator, subject, id, working, liveness);
        let (workings, asked_for) = match subject {
            Subject::Built(build) => (&build.workings[id][..], asked_for),
            Subject::Refused(it) => (std::slice::from_ref(&it.working), it.working.problem.name()),
        };
        Self {
            classes: workings.iter().map(one_class).collect(),
            inlined: sources.map(|source| &*module.inlined[source]).collect(),
            asked_for,
        }
    }

    /// The interference graphs for Graphviz.
    pub fn interference_dot(&self) -> String {
        self.classes.iter().map(OneClass::interference_dot).collect()
    }

    /// The classes have the same blocks, so the first serves.
    pub fn control_flow_dot(&self) -> String {
        self.classes[0].code.dot()
    }

    fn inlining(&self) -> Option<Section> {
        let name = self.classes[0].code.problem.name();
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
