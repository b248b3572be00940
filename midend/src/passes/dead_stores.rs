//! Removes stores that nothing can read: those overwritten later in their block, those to the frame
//! just before a return, and those to a private object that is never loaded.
//!
//! It needs nothing, and leaves what computed the stored values for `dead_code`. It is sound since
//! only a load, a call or a service reads memory, and `aliases` says what a load may read.

use super::Context;
use super::aliases::Aliases;
use crate::tac::{Address, Base, Function, Inst, ObjectId, Operation};
use cranelift_entity::SecondaryMap;

const MAX_TRACKED: usize = 32;

pub(super) fn remove(context: &Context, function: &mut Function) {
    let aliases = Aliases::new(context, function);
    let is_loaded = loaded_objects(function, &aliases);
    for insts in function.blocks.values_mut() {
        // Go backwards, knowing nothing at the block's end.
        let mut future = Future {
            aliases: &aliases,
            is_loaded: &is_loaded,
            overwritten: Vec::new(),
            is_frame_finished: false,
        };
        let mut kept = Vec::with_capacity(insts.len());
        while let Some(inst) = insts.pop() {
            if !future.makes_dead(&inst) {
                future.step_back_over(&inst);
                kept.push(inst);
            }
        }
        kept.reverse();
        *insts = kept;
    }
}

/// The frame objects that a load is known to be from. Only an exposed one can be read otherwise.
fn loaded_objects(function: &Function, aliases: &Aliases) -> SecondaryMap<ObjectId, bool> {
    let mut is_loaded = SecondaryMap::new();
    for inst in function.insts() {
        if let Operation::Load(address) = &inst.op
            && let Base::Frame(object) = aliases.root(address)
        {
            is_loaded[object] = true;
        }
    }
    is_loaded
}

/// What is known of the code after a point.
struct Future<'a> {
    aliases: &'a Aliases<'a>,
    is_loaded: &'a SecondaryMap<ObjectId, bool>,
    /// The places that are stored later, before anything can read them.
    overwritten: Vec<Address>,
    /// Whether the function returns before anything can read its frame.
    is_frame_finished: bool,
}

impl Future<'_> {
    fn makes_dead(&self, inst: &Inst) -> bool {
        let Operation::Store(address, _) = inst.op else { return false };
        let root = self.aliases.root(&address);
        let is_never_read = match root {
            Base::Frame(object) => {
                self.is_frame_finished || !self.is_loaded[object] && !self.aliases.is_exposed(root)
            }
            Base::Global(_) | Base::Absolute => false,
        };
        !address.is_volatile
            && (is_never_read || self.overwritten.iter().any(|later| later.is_same_place(&address)))
    }

    fn step_back_over(&mut self, inst: &Inst) {
        // Before this instruction, an index that it assigns meant another place.
        self.overwritten.retain(|later| later.index.is_none() || later.index != inst.dst);
        match inst.op {
            Operation::Return(_) => self.is_frame_finished = true,
            _ if inst.op.is_call_or_service() => {
                self.overwritten.clear();
                self.is_frame_finished = false;
            }
            Operation::Load(address) => {
                self.overwritten.retain(|later| !self.aliases.may_overlap(later, &address));
                self.is_frame_finished &= matches!(self.aliases.root(&address), Base::Global(_));
            }
            Operation::Store(address, _) if !address.is_volatile => {
                self.overwritten.truncate(MAX_TRACKED);
                self.overwritten.push(address);
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::testing::{assert_leaves, assert_rewrites, each};

    #[test]
    fn a_store_goes_if_it_is_overwritten_or_its_frame_is_about_to() {
        assert_rewrites(
            each(remove),
            "function f(p) int { local a[1]; [p] = 1; x = a[0]; [p] = 2; a[0] = 3; return x }",
            "function f(p) int { local a[1]; x = a[0]; [p] = 2; return x }",
        );
    }

    #[test]
    fn a_private_object_that_is_never_loaded_is_never_stored() {
        assert_rewrites(
            each(remove),
            "function f(p) { local a[1]; local b[1]; a[0] = 1; b[0] = 2; q = &b[0]; f(q); return }",
            "function f(p) { local a[1]; local b[1]; b[0] = 2; q = &b[0]; f(q); return }",
        );
    }

    #[test]
    fn a_store_stays_if_it_may_be_read_or_was_to_another_place() {
        for between in ["x = [q]", "f(p, q)", "p = p + 1"] {
            let code = format!("function f(p, q) {{ [p] = 1; {between}; [p] = 2; return }}");
            assert_leaves(each(remove), &code);
        }
        assert_leaves(each(remove), "function f(p) { [p]:volatile = 1; [p] = 2; return }");
    }
}
