//! Who calls whom, which functions are recursive, and how often each is guessed to run.

use super::Flow;
use crate::tac::{FuncId, Function, Module, Storage};
use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};

/// How often a recursive function is taken to run, for each call from outside its cycle.
const RECURSIVE_CALLS: f64 = 12.0;
/// Keeps absurdly deep chains of loops and calls finite.
const MAX_CALLS: f64 = 1e30;

pub(crate) struct CallGraph {
    /// Each function's callees, sorted. One more node, the last, stands for every call through a
    /// pointer, and leads to the functions whose address is taken.
    callees: PrimaryMap<FuncId, Vec<FuncId>>,
    /// The strongly connected components, callees first.
    components: Vec<Vec<FuncId>>,
    component_of: SecondaryMap<FuncId, usize>,
}

impl CallGraph {
    pub fn new(module: &Module) -> Self {
        let pointer = module.functions.next_key();
        let callees_of = |function: &Function| {
            let calls = function.insts().filter(|inst| inst.op.is_call());
            calls.map(|inst| inst.op.callee().unwrap_or(pointer)).collect()
        };
        let mut callees: PrimaryMap<FuncId, Vec<FuncId>> =
            module.functions.values().map(callees_of).collect();
        let pointed_to = module.globals.values().filter_map(|global| match global.storage {
            Storage::Code(id) => Some(id),
            _ => None,
        });
        callees.push(pointed_to.collect());
        for list in callees.values_mut() {
            list.sort_unstable();
            list.dedup();
        }

        let components = strong_components(&callees);
        let mut component_of = SecondaryMap::new();
        for (index, component) in components.iter().enumerate() {
            for &id in component {
                component_of[id] = index;
            }
        }
        Self { callees, components, component_of }
    }

    fn pointer(&self) -> FuncId {
        FuncId::new(self.callees.len() - 1)
    }

    /// The functions that a call through a pointer may run. Sorted.
    pub fn pointed_to(&self) -> &[FuncId] {
        &self.callees[self.pointer()]
    }

    pub fn is_pointed_to(&self, id: FuncId) -> bool {
        self.pointed_to().binary_search(&id).is_ok()
    }

    pub fn callees(&self, node: FuncId) -> &[FuncId] {
        &self.callees[node]
    }

    /// The cycles, and the nodes that are in none. Callees come first.
    pub fn components(&self) -> &[Vec<FuncId>] {
        &self.components
    }

    /// Every function, after all that it calls outside its own cycle.
    pub fn bottom_up(&self) -> impl DoubleEndedIterator<Item = FuncId> {
        self.components.iter().flatten().copied().filter(|&id| id != self.pointer())
    }

    /// Whether each can call the other, perhaps through others; or they are one function.
    pub fn share_a_cycle(&self, a: FuncId, b: FuncId) -> bool {
        self.component_of[a] == self.component_of[b]
    }

    pub fn is_recursive(&self, id: FuncId) -> bool {
        self.components[self.component_of[id]].len() > 1 || self.callees[id].contains(&id)
    }

    /// How often each function is expected to run, given each one's flow. One that nothing calls
    /// runs once.
    pub fn estimate_calls(&self, module: &Module, flows: &[Flow]) -> SecondaryMap<FuncId, f64> {
        let mut calls = SecondaryMap::<FuncId, f64>::new();
        for component in self.components.iter().rev() {
            // Each member of a cycle runs several times for every call that enters it.
            let entries: f64 = component.iter().map(|&id| calls[id]).sum();
            let repeats = if self.is_recursive(component[0]) { RECURSIVE_CALLS } else { 1.0 };
            for &id in component {
                calls[id] =
                    f64::min(if entries > 0.0 { entries } else { 1.0 } * repeats, MAX_CALLS);
            }
            for &id in component {
                for (callee, frequency) in self.calls_of(module, flows, id) {
                    if !self.share_a_cycle(id, callee) {
                        calls[callee] += calls[id] * frequency;
                    }
                }
            }
        }
        calls
    }

    /// Each callee, and how often one run of the function calls it from one place.
    fn calls_of(&self, module: &Module, flows: &[Flow], id: FuncId) -> Vec<(FuncId, f64)> {
        let Some(function) = module.functions.get(id) else {
            let share = 1.0 / self.pointed_to().len() as f64;
            return self.pointed_to().iter().map(|&callee| (callee, share)).collect();
        };
        let mut calls = Vec::new();
        for (block, insts) in &function.blocks {
            for inst in insts.iter().filter(|inst| inst.op.is_call()) {
                let callee = inst.op.callee().unwrap_or(self.pointer());
                calls.push((callee, flows[id.index()].frequency(block)));
            }
        }
        calls
    }
}

/// Kosaraju's algorithm: search the reversed graph, and then the graph itself in the reverse of
/// that postorder. Each tree of the second search is a component, and callees come first.
fn strong_components(callees: &PrimaryMap<FuncId, Vec<FuncId>>) -> Vec<Vec<FuncId>> {
    let mut callers: PrimaryMap<FuncId, Vec<FuncId>> = callees.keys().map(|_| Vec::new()).collect();
    for (caller, list) in callees {
        for &callee in list {
            callers[callee].push(caller);
        }
    }
    let (mut is_visited, mut order) = (SecondaryMap::new(), Vec::new());
    for id in callees.keys() {
        order.append(&mut postorder(&callers, id, &mut is_visited));
    }
    is_visited.clear();
    let trees = order.into_iter().rev().map(|id| postorder(callees, id, &mut is_visited));
    trees.filter(|tree| !tree.is_empty()).collect()
}

/// The nodes that `root` reaches and that were not visited before.
fn postorder(
    edges: &PrimaryMap<FuncId, Vec<FuncId>>,
    root: FuncId,
    is_visited: &mut SecondaryMap<FuncId, bool>,
) -> Vec<FuncId> {
    let mut order = Vec::new();
    if std::mem::replace(&mut is_visited[root], true) {
        return order;
    }
    // The stack has each open node, and how many of its edges are done.
    let mut stack = vec![(root, 0)];
    while let Some((node, done)) = stack.pop() {
        let Some(&next) = edges[node].get(done) else {
            order.push(node);
            continue;
        };
        stack.push((node, done + 1));
        if !std::mem::replace(&mut is_visited[next], true) {
            stack.push((next, 0));
        }
    }
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn callees_come_first_and_a_pointer_can_close_a_cycle() {
        let text = "code p = back
            function main() {\nthrough()\n}
            function through() {\n(*&p[0]:u8)()\n}
            function back() {\nthrough()\nleaf()\n}
            function leaf() {\nreturn\n}";
        let module = crate::tac::parse("test.tac", text).unwrap();
        let graph = CallGraph::new(&module);
        let order: Vec<(&str, bool)> = graph
            .bottom_up()
            .map(|id| (&*module.functions[id].name, graph.is_recursive(id)))
            .collect();
        assert_eq!([order[0], order[3]], [("leaf", false), ("main", false)]);
        assert!(order[1].1 && order[2].1);
    }
}
