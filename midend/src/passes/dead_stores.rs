//! Removes stores that nothing can read: those overwritten later in their block, those to the frame
//! just before a return, and those to a private object that is never loaded.

use super::Context;
use super::aliases::Aliases;
use crate::tac::{Address, Base, Function, ObjectId, Operation};
use cranelift_entity::SecondaryMap;

const MAX_TRACKED: usize = 32;

pub(super) fn remove(context: &Context, function: &mut Function) {
    let aliases = Aliases::new(context, function);
    let mut is_loaded = SecondaryMap::<ObjectId, bool>::new();
    for inst in function.insts() {
        if let Operation::Load(address) = &inst.op
            && let Base::Frame(object) = aliases.root(address)
        {
            is_loaded[object] = true;
        }
    }
    for insts in function.blocks.values_mut() {
        // Go backwards. These are the places that are stored later, before anything can read them.
        let mut overwritten = Vec::<Address>::new();
        let mut frame_is_finished = false;
        insts.reverse();
        insts.retain(|inst| {
            // Before this instruction, an index that it assigns meant another place.
            overwritten.retain(|later| later.index.is_none() || later.index != inst.dst);
            match inst.op {
                Operation::Return(_) => frame_is_finished = true,
                _ if inst.op.is_call_or_service() => {
                    (overwritten, frame_is_finished) = (Vec::new(), false)
                }
                Operation::Load(address) => {
                    overwritten.retain(|later| !aliases.may_overlap(later, &address));
                    frame_is_finished &= matches!(aliases.root(&address), Base::Global(_));
                }
                Operation::Store(address, _) if !address.is_volatile => {
                    let root = aliases.root(&address);
                    let is_unread = |object| {
                        frame_is_finished || !is_loaded[object] && !aliases.is_exposed(root)
                    };
                    if matches!(root, Base::Frame(object) if is_unread(object))
                        || overwritten.iter().any(|later| later.is_same_place(&address))
                    {
                        return false;
                    }
                    overwritten.truncate(MAX_TRACKED);
                    overwritten.push(address);
                }
                _ => {}
            }
            true
        });
        insts.reverse();
    }
}
