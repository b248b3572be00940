//! Unique names for what a function mentions.

use super::{Block, Function, Inst, Module, ObjectId, Operation, Var};
use cranelift_entity::{PrimaryMap, SecondaryMap};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Hands out each name once; a repeat gets a suffix, as in `i.1`.
#[derive(Default)]
pub struct NameSet {
    repeats: FxHashMap<Arc<str>, u32>,
}

impl NameSet {
    pub fn contains(&self, name: &str) -> bool {
        self.repeats.contains_key(name)
    }

    pub fn claim(&mut self, wanted: &str) -> Arc<str> {
        self.claim_unless(wanted, |_| false)
    }

    fn claim_unless(&mut self, wanted: &str, is_reserved: impl Fn(&str) -> bool) -> Arc<str> {
        let wanted: Arc<str> = wanted.into();
        let mut name = wanted.clone();
        while self.contains(&name) || is_reserved(&name) {
            let repeats = self.repeats.entry(wanted.clone()).or_default();
            *repeats += 1;
            name = format!("{wanted}.{repeats}").into();
        }
        self.repeats.insert(name.clone(), 0);
        name
    }
}

/// A function's variables and objects, named apart from each other and from every global.
pub struct Names {
    pub vars: PrimaryMap<Var, Arc<str>>,
    pub objects: PrimaryMap<ObjectId, Arc<str>>,
}

impl Module {
    pub fn global_names(&self) -> NameSet {
        let repeats = self.globals.values().map(|global| (global.name.as_str().into(), 0));
        NameSet { repeats: repeats.collect() }
    }
}

impl Names {
    pub fn new(module: &Module, globals: &NameSet, function: &Function) -> Self {
        let mut locals = NameSet::default();
        let mut claim = |name: &str| locals.claim_unless(name, |name| globals.contains(name));
        let objects = function.objects.values().map(|object| claim(&object.name)).collect();
        let unused: Arc<str> = "%0".into();
        let mut vars: PrimaryMap<Var, Arc<str>> = function
            .vars
            .values()
            .map(|var| match (var.home, &var.name) {
                (Some(home), _) => module.globals[home].name.as_str().into(),
                (None, Some(name)) => claim(name),
                (None, None) => unused.clone(),
            })
            .collect();
        // Temporaries are numbered as they are first assigned, whatever their ids.
        let mut temporaries = 0;
        for var in function.params.iter().copied().chain(function.insts().filter_map(|it| it.dst)) {
            if Arc::ptr_eq(&vars[var], &unused) {
                temporaries += 1;
                vars[var] = format!("%{temporaries}").into();
            }
        }
        Self { vars, objects }
    }
}

/// A name for each of a function's blocks.
#[derive(Clone, Default)]
pub struct BlockNames(SecondaryMap<Block, Option<Arc<str>>>);

impl BlockNames {
    /// Among typed labels, `L2` would look like one. So there a block without a label is named for
    /// where it is.
    pub fn new(function: &Function) -> Self {
        let mut names = function.labels.clone();
        let mut taken = NameSet::default();
        for label in names.values().flatten() {
            taken.claim(label);
        }
        if taken.repeats.is_empty() {
            return Self::default();
        }
        for (block, insts) in function.blocks.iter().filter(|it| function.labels[it.0].is_none()) {
            let name = match insts[..] {
                _ if block == Block::ENTRY => "entry".into(),
                [Inst { op: Operation::Jump(to), .. }]
                    if let Some(label) = &function.labels[to] =>
                {
                    format!("to.{}", label.trim_matches(['(', ')', '%']))
                }
                _ => format!("line{}", insts[0].site.position.line),
            };
            names[block] = Some(taken.claim(&name));
        }
        Self(names)
    }

    pub(crate) fn set(&mut self, block: Block, name: String) {
        self.0[block] = Some(name.into());
    }

    pub fn of(&self, block: Block) -> String {
        self.0[block].as_deref().map_or_else(|| block.to_string(), Into::into)
    }
}
