//! Who calls whom, which functions are recursive, and how often each is guessed to run.

use super::{Callee, Flow, PerCallee};
use crate::tac::{FuncId, Module, Storage};
use cranelift_entity::EntityRef;

/// How often a recursive function is taken to run, for each call from outside its cycle.
const RECURSIVE_CALLS: f64 = 12.0;
/// Keeps absurdly deep nests of loops and calls finite.
const MAX_CALLS: f64 = 1e30;

pub(crate) struct CallGraph {
    /// What each node calls, sorted. [`Callee::ThroughPointer`] calls all of `pointed_to`.
    callees: PerCallee<Vec<Callee>>,
    /// The functions whose address is taken. Sorted.
    pointed_to: Vec<FuncId>,
    /// The strongly connected components, callees first.
    components: Vec<Vec<Callee>>,
    component_of: PerCallee<usize>,
}

impl CallGraph {
    pub fn new(module: &Module) -> Self {
        let mut pointed_to = Vec::new();
        for global in module.globals.values() {
            if let Storage::Code(id) = global.storage {
                pointed_to.push(id);
            }
        }
        pointed_to.sort_unstable();
        pointed_to.dedup();

        let mut callees = PerCallee::filled_with(Vec::new());
        for (id, function) in &module.functions {
            callees[id] = function.insts().filter_map(|inst| Callee::of(&inst.op)).collect();
            callees[id].sort_unstable();
            callees[id].dedup();
        }
        callees[Callee::ThroughPointer] = pointed_to.iter().map(|&id| id.into()).collect();

        let functions = module.functions.keys().map(Callee::Function);
        let nodes: Vec<Callee> = functions.chain([Callee::ThroughPointer]).collect();
        let components = strong_components(&nodes, &callees);
        let mut component_of = PerCallee::filled_with(0);
        for (index, component) in components.iter().enumerate() {
            for &node in component {
                component_of[node] = index;
            }
        }
        Self { callees, pointed_to, components, component_of }
    }

    /// The functions that a call through a pointer may run. Sorted.
    pub fn pointed_to(&self) -> &[FuncId] {
        &self.pointed_to
    }

    pub fn is_pointed_to(&self, id: FuncId) -> bool {
        self.pointed_to.binary_search(&id).is_ok()
    }

    pub fn callees(&self, node: Callee) -> &[Callee] {
        &self.callees[node]
    }

    /// The cycles, and the nodes that are in none. Callees come first.
    pub fn components(&self) -> &[Vec<Callee>] {
        &self.components
    }

    /// Every function, after all that it calls outside its own cycle.
    pub fn bottom_up(&self) -> impl DoubleEndedIterator<Item = FuncId> {
        self.components.iter().flatten().filter_map(|node| node.function())
    }

    /// Whether each can call the other, perhaps through others; or they are one node.
    pub fn share_a_cycle(&self, a: impl Into<Callee>, b: impl Into<Callee>) -> bool {
        self.component_of[a] == self.component_of[b]
    }

    pub fn is_recursive(&self, node: impl Into<Callee>) -> bool {
        let node = node.into();
        self.components[self.component_of[node]].len() > 1 || self.callees[node].contains(&node)
    }

    /// How often each node is expected to run, given each function's flow. One that nothing calls
    /// runs once.
    pub fn estimate_calls(&self, module: &Module, flows: &[Flow]) -> PerCallee<f64> {
        let mut calls = PerCallee::filled_with(0.0);
        for component in self.components.iter().rev() {
            // Each member of a cycle runs several times for every call that enters it.
            let entries: f64 = component.iter().map(|&node| calls[node]).sum();
            let repeats = if self.is_recursive(component[0]) { RECURSIVE_CALLS } else { 1.0 };
            for &node in component {
                calls[node] =
                    f64::min(if entries > 0.0 { entries } else { 1.0 } * repeats, MAX_CALLS);
            }
            // Their calls out of the cycle count for the callees, which come later.
            for &node in component {
                for (callee, frequency) in self.calls_of(module, flows, node) {
                    if !self.share_a_cycle(node, callee) {
                        calls[callee] += calls[node] * frequency;
                    }
                }
            }
        }
        calls
    }

    /// Each callee, and how often one run of the node calls it from one place.
    fn calls_of(&self, module: &Module, flows: &[Flow], node: Callee) -> Vec<(Callee, f64)> {
        let Callee::Function(id) = node else {
            let share = 1.0 / self.pointed_to.len() as f64;
            return self.callees[node].iter().map(|&callee| (callee, share)).collect();
        };
        let mut calls = Vec::new();
        for (block, insts) in &module.functions[id].blocks {
            for callee in insts.iter().filter_map(|inst| Callee::of(&inst.op)) {
                calls.push((callee, flows[id.index()].frequency(block)));
            }
        }
        calls
    }
}

/// Kosaraju's algorithm: search the reversed graph, and then the graph itself in the reverse of
/// that postorder. Each tree of the second search is a component, and callees come first.
fn strong_components(nodes: &[Callee], callees: &PerCallee<Vec<Callee>>) -> Vec<Vec<Callee>> {
    let mut callers = PerCallee::filled_with(Vec::new());
    for &caller in nodes {
        for &callee in &callees[caller] {
            callers[callee].push(caller);
        }
    }
    let (mut is_visited, mut order) = (PerCallee::filled_with(false), Vec::new());
    for &node in nodes {
        order.append(&mut postorder(&callers, node, &mut is_visited));
    }
    let (mut is_visited, mut components) = (PerCallee::filled_with(false), Vec::new());
    for &node in order.iter().rev() {
        if !is_visited[node] {
            components.push(postorder(callees, node, &mut is_visited));
        }
    }
    components
}

/// The nodes that `root` reaches and that were not visited before.
fn postorder(
    edges: &PerCallee<Vec<Callee>>,
    root: Callee,
    is_visited: &mut PerCallee<bool>,
) -> Vec<Callee> {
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
