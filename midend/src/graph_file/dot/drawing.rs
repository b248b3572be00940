//! What the statements of a drawing mean. A dashed or dotted edge is a copy, an invisible one only
//! shapes the picture, and a node may have a `cost` or a `register`.

use crate::graph_file::{Builder, Result};
use crate::regalloc::{Graph, Reg};
use cranelift_entity::{PrimaryMap, entity_impl};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// A whole graph is one too.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct SubgraphId(u32);
entity_impl!(SubgraphId);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    Interference,
    Copy,
    Invisible,
}

/// The attributes that matter here. Each is `None` unless it is given.
#[derive(Clone, Copy, Default)]
pub(super) struct Attributes {
    pub style: Option<Style>,
    /// An empty text takes a cost or a register away again.
    pub cost: Option<Option<f64>>,
    pub register: Option<Option<Reg>>,
}

impl Attributes {
    pub fn or(self, defaults: Self) -> Self {
        Self {
            style: self.style.or(defaults.style),
            cost: self.cost.or(defaults.cost),
            register: self.register.or(defaults.register),
        }
    }
}

/// Defaults hold from where they are set to the closing brace, in inner subgraphs too.
#[derive(Default)]
pub(super) struct Subgraph {
    parent: Option<SubgraphId>,
    pub node_defaults: Attributes,
    pub edge_defaults: Attributes,
    /// Those of its inner subgraphs included.
    pub nodes: BTreeSet<usize>,
}

/// A strict graph has at most one edge between two nodes, which later statements restyle.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Repeats {
    AddAnEdge,
    RestyleTheEdge,
}

#[derive(Default)]
pub(super) struct Drawing {
    builder: Builder,
    pub subgraphs: PrimaryMap<SubgraphId, Subgraph>,
    named: FxHashMap<(SubgraphId, String), SubgraphId>,
    edges: Vec<([usize; 2], Style)>,
    /// The place in `edges` of the last one between two nodes, the lesser first.
    places: FxHashMap<[usize; 2], usize>,
}

impl Drawing {
    pub fn node_count(&self) -> usize {
        self.builder.graph.nodes.len()
    }

    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    pub fn name_of(&self, node: usize) -> &str {
        &self.builder.graph.nodes[node]
    }

    /// A name that its parent has used before opens the same subgraph again.
    pub fn subgraph(&mut self, parent: SubgraphId, name: Option<String>) -> SubgraphId {
        let mut add =
            || self.subgraphs.push(Subgraph { parent: Some(parent), ..Subgraph::default() });
        match name {
            Some(name) => *self.named.entry((parent, name)).or_insert_with(add),
            None => add(),
        }
    }

    /// The subgraph, and those around it.
    fn outwards(&self, id: SubgraphId) -> impl Iterator<Item = SubgraphId> {
        std::iter::successors(Some(id), |&id| self.subgraphs[id].parent)
    }

    fn defaults(&self, scope: SubgraphId, of: fn(&Subgraph) -> Attributes) -> Attributes {
        let all = self.outwards(scope).map(|id| of(&self.subgraphs[id]));
        all.fold(Attributes::default(), Attributes::or)
    }

    /// A node takes the defaults of the place where it is first mentioned.
    pub fn mention(&mut self, scope: SubgraphId, name: &str) -> usize {
        let known = self.node_count();
        let node = self.builder.node(name);
        if node == known {
            self.describe(node, self.defaults(scope, |it| it.node_defaults));
        }
        for id in self.outwards(scope).collect::<Vec<_>>() {
            self.subgraphs[id].nodes.insert(node);
        }
        node
    }

    /// What the attributes leave out stays as it is.
    pub fn describe(&mut self, node: usize, attributes: Attributes) {
        let graph = &mut self.builder.graph;
        graph.costs[node] = attributes.cost.unwrap_or(graph.costs[node]);
        graph.colours[node] = attributes.register.unwrap_or(graph.colours[node]);
    }

    /// Gives the style that the edge has now.
    pub fn join(
        &mut self,
        scope: SubgraphId,
        [a, b]: [usize; 2],
        attributes: Attributes,
        repeats: Repeats,
    ) -> Style {
        let key = [a.min(b), a.max(b)];
        if let (Some(&place), Repeats::RestyleTheEdge) = (self.places.get(&key), repeats) {
            let (_, style) = &mut self.edges[place];
            *style = attributes.style.unwrap_or(*style);
            return *style;
        }
        let style = attributes.or(self.defaults(scope, |it| it.edge_defaults)).style;
        let style = style.unwrap_or(Style::Interference);
        self.places.insert(key, self.edges.len());
        self.edges.push(([a, b], style));
        style
    }

    pub fn into_graph(mut self) -> Result<Graph> {
        for ([a, b], style) in self.edges {
            match style {
                Style::Interference => self.builder.add_edge(a, b),
                Style::Copy => self.builder.add_copy(a, b),
                Style::Invisible => {}
            }
        }
        self.builder.finish()
    }
}
