//! Gives variables that may be read before they are assigned a first value, so that a run does not
//! depend on what an allocator left in a register.

use super::{Block, Function, Inst, Operand, Operation, Var};
use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

/// The blocks that mention one variable, by what each does to it first.
#[derive(Clone, Default)]
struct FirstMentions {
    reading: SmallVec<[Block; 4]>,
    assigning: SmallVec<[Block; 4]>,
    latest: Option<Block>,
}

impl Function {
    /// The locals that some path reads before assigning them. Sorted.
    pub fn undefined_variables(&self) -> Vec<Var> {
        let predecessors = self.predecessors();
        // For each block, the latest variable whose search has no more to do there.
        let mut settled = SecondaryMap::<Block, Option<Var>>::new();
        let mut undefined = Vec::new();
        for (var, mentions) in self.first_mentions().iter() {
            if mentions.reading.is_empty()
                || self.vars[var].home.is_some()
                || self.params.contains(&var)
            {
                continue;
            }
            // Go backwards from the reads. An assignment ends a path, so none should reach the entry.
            for &block in mentions.reading.iter().chain(&mentions.assigning) {
                settled[block] = Some(var);
            }
            let mut pending = mentions.reading.clone();
            while let Some(block) = pending.pop() {
                if block == Block::ENTRY {
                    undefined.push(var);
                    break;
                }
                for &from in &predecessors[block] {
                    if settled[from] != Some(var) {
                        settled[from] = Some(var);
                        pending.push(from);
                    }
                }
            }
        }
        undefined
    }

    fn first_mentions(&self) -> SecondaryMap<Var, FirstMentions> {
        let mut mentions = SecondaryMap::<Var, FirstMentions>::with_capacity(self.vars.len());
        for block in self.reachable_blocks() {
            for inst in &self.blocks[block] {
                for var in inst.op.uses() {
                    if mentions[var].latest.replace(block) != Some(block) {
                        mentions[var].reading.push(block);
                    }
                }
                if let Some(var) = inst.dst
                    && mentions[var].latest.replace(block) != Some(block)
                {
                    mentions[var].assigning.push(block);
                }
            }
        }
        mentions
    }

    pub fn zero_undefined_variables(&mut self) {
        let site = self.blocks[Block::ENTRY][0].site;
        let zero = |var| Inst {
            dst: Some(var),
            op: Operation::Copy(Operand::zero(self.class_of(var))),
            site,
        };
        let zeros: Vec<Inst> = self.undefined_variables().into_iter().map(zero).collect();
        self.blocks[Block::ENTRY].splice(..0, zeros);
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_variable_is_undefined_if_any_path_misses_its_assignment() {
        let text = "static s
            function f(c) int {
                if c goto left else right
            left:
                both = 1
                one = 1
                goto top
            right:
                both = 2
            top:
                c = both + one
                c = c + later
                later = s
                if c goto top
                return later
            }";
        let module = crate::tac::parse("test.tac", text).unwrap();
        let (_, function) = module.functions.last().unwrap();
        let name = |var| function.vars[var].name.as_deref().unwrap();
        let names: Vec<&str> = function.undefined_variables().into_iter().map(name).collect();
        assert_eq!(names, ["one", "later"]);
    }
}
