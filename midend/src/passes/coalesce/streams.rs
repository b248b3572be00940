//! Finds the *streams* of each innermost loop: narrow accesses that every iteration makes once, each
//! time to the element after the last. Each gets a buffer, while there are registers for those.
//!
//! A buffer of loads has up to three bytes that the stream is yet to reach, and one of stores up to
//! three that it has passed. It is sound since the loop has no call, and nothing else in it may write
//! the former or touch the latter; since a buffer is empty on entry; and since each exit stores what
//! is left.

use super::buffers::{self, Exit};
use super::linear::{Atom, Linear, Values};
use super::{narrow_access, pressures};
use crate::analysis::{Flow, LoopId};
use crate::passes::Context;
use crate::passes::aliases::Aliases;
use crate::tac::{Address, Block, Function, Operation, Var};
use cranelift_entity::SecondaryMap;

/// Loops with more accesses than this are left alone, since each pair of them is compared.
const MAX_ACCESSES: usize = 100;
/// Each exit gets code of its own for each stream of stores.
const MAX_EXITS: usize = 3;
/// Two accesses that step together and are so many bytes apart never meet, though both have buffers.
const APART: i32 = 8;

/// An access, with its sums in the values at the start of the iteration.
struct Access {
    block: Block,
    index: usize,
    address: Address,
    first_byte: Linear,
    index_value: Linear,
    is_store: bool,
    is_narrow: bool,
    is_on_every_path: bool,
}

/// One iteration of a loop. All is in the linear order.
struct Iteration {
    accesses: Vec<Access>,
    /// Each edge that leaves the loop, with the values there.
    exits: Vec<(Block, Block, Values)>,
    at_the_end: Values,
    has_service: bool,
}

struct Stream {
    block: Block,
    index: usize,
    preheader: Block,
    /// For a stream of stores.
    exits: Vec<Exit>,
}

pub(super) fn buffer_streams(context: &Context, function: &mut Function, k: usize) {
    // Then a loop's only entrant jumps to it, and each exit has a block of its own.
    function.split_critical_edges();
    let flow = Flow::new(function);
    let finder = Finder {
        function,
        flow: &flow,
        aliases: Aliases::new(context, function),
        pressures: [0, 1].map(|outer| pressures(context, function, &flow, outer)),
        k,
    };
    let mut streams: Vec<Stream> =
        flow.loops.iter().flat_map(|(id, _)| finder.streams_of(id).unwrap_or_default()).collect();

    // A rewrite cuts its block in two, so the last of a block goes first. The edges wait until
    // all that is done, since an exit's block may be another loop's preheader.
    streams.sort_by_key(|it| std::cmp::Reverse((it.block, it.index)));
    let own_blocks = function.blocks.keys();
    let mut following = SecondaryMap::<Block, Vec<Block>>::new();
    let mut buffers = Vec::new();
    for stream in &streams {
        let buffer = buffers::Buffer::new(function, stream.block, stream.index);
        following[stream.block].splice(..0, buffer.serve(function, stream.block, stream.index));
        buffer.start_empty(function, stream.preheader);
        buffers.push(buffer);
    }
    for (stream, buffer) in streams.iter().zip(buffers) {
        for exit in &stream.exits {
            following[exit.block].splice(..0, buffer.store_the_rest(function, exit));
        }
    }
    let mut layout = Vec::new();
    for block in own_blocks {
        layout.push(block);
        layout.extend(&following[block]);
    }
    function.reorder_blocks(&layout);
}

struct Finder<'a> {
    function: &'a Function,
    flow: &'a Flow,
    aliases: Aliases<'a>,
    /// Of each loop's own values, and with those of the next loop out.
    pressures: [SecondaryMap<Block, Vec<usize>>; 2],
    k: usize,
}

impl Finder<'_> {
    fn streams_of(&self, id: LoopId) -> Option<Vec<Stream>> {
        let Flow { cfg, loops, .. } = self.flow;
        let (header, blocks) = (loops.get(id).header, loops.blocks(id));
        let mut entrants = cfg.predecessors(header).iter().filter(|&&it| !loops.contains(id, it));
        let (Some(&preheader), None) = (entrants.next(), entrants.next()) else { return None };
        if !loops.get(id).is_reducible || blocks.iter().any(|&it| loops.innermost(it) != Some(id)) {
            return None;
        }
        let iteration = self.follow(id)?;

        // A search may end at once, and then what the outer loop needs is as hot.
        let pressures = &self.pressures[usize::from(iteration.exits.len() > 1)];
        let peak = blocks.iter().flat_map(|&block| &pressures[block]).max()?;

        let mut streams = Vec::new();
        for (nth, access) in iteration.accesses.iter().enumerate() {
            // Each buffer takes a register, and its test one more while the operands wait.
            let at_the_test = pressures[access.block][access.index] + 1;
            let has_room = at_the_test.max(*peak) + streams.len() < self.k;
            let steps_on =
                iteration.step_of(&access.first_byte) == Some(access.address.width.bytes());
            let is_a_stream = access.is_narrow && access.is_on_every_path && steps_on;
            if !(is_a_stream && has_room && self.is_undisturbed(&iteration, nth)) {
                continue;
            }
            let exits =
                if access.is_store { self.exits_of(&iteration, access) } else { Some(Vec::new()) };
            if let Some(exits) = exits {
                streams.push(Stream { block: access.block, index: access.index, preheader, exits });
            }
        }
        Some(streams)
    }

    /// `None` if the loop has a call, a service that writes memory, or too many accesses.
    fn follow(&self, id: LoopId) -> Option<Iteration> {
        let Flow { cfg, loops, .. } = self.flow;
        let (mut accesses, mut exits, mut values) = (Vec::new(), Vec::new(), Values::default());
        let (mut furthest_target, mut has_service) = (0, false);
        for &block in loops.blocks(id) {
            // A block is on every way round if no earlier edge jumps past it.
            let is_on_every_path = furthest_target <= loops.place(block);
            for (index, inst) in self.function.blocks[block].iter().enumerate() {
                if inst.op.is_call()
                    || matches!(&inst.op, Operation::Service(it) if it.may_write_memory())
                    || accesses.len() > MAX_ACCESSES
                {
                    return None;
                }
                has_service |= inst.op.is_call_or_service();
                if let Some(&address) = inst.op.address() {
                    accesses.push(Access {
                        block,
                        index,
                        address,
                        first_byte: values.first_byte(&address),
                        index_value: address.index.map(|it| values.of(it)).unwrap_or_default(),
                        is_store: inst.op.is_store(),
                        is_narrow: narrow_access(inst).is_some(),
                        is_on_every_path,
                    });
                }
                // What only some paths assign is unknown from there on.
                match inst.dst {
                    Some(dst) if !is_on_every_path => values.forget(dst),
                    _ => values.step_over(inst),
                }
            }
            for &to in cfg.successors(block) {
                if to == loops.get(id).header {
                    furthest_target = usize::MAX;
                } else if loops.contains(id, to) {
                    furthest_target = furthest_target.max(loops.place(to));
                } else {
                    exits.push((block, to, values.clone()));
                }
            }
        }
        Some(Iteration { accesses, exits, at_the_end: values, has_service })
    }

    /// Whether the loop's other accesses leave alone the bytes that this one's buffer would hold.
    fn is_undisturbed(&self, iteration: &Iteration, nth: usize) -> bool {
        let own = &iteration.accesses[nth];
        let is_harmless = |(place, other): (usize, &Access)| {
            if place == nth || !own.is_store && !other.is_store {
                return true;
            }
            let Some(distance) = other.first_byte.distance_from(&own.first_byte) else {
                return !self.aliases.may_share_an_object(&own.address, &other.address);
            };
            // The stream has passed the bytes before this one, by the time that the other runs.
            let reached = if place > nth { own.address.width.bytes() } else { 0 };
            let is_on_the_other_side = match own.is_store {
                true => distance >= reached && !other.is_store,
                false => distance <= reached - other.address.width.bytes(),
            };
            is_on_the_other_side || distance >= APART || distance <= -2 * APART
        };
        !(own.is_store && iteration.has_service)
            && iteration.accesses.iter().enumerate().all(is_harmless)
    }

    /// For each exit, the index of the latest store. `None` if that cannot be worked out there.
    fn exits_of(&self, iteration: &Iteration, store: &Access) -> Option<Vec<Exit>> {
        let (loops, mut exits) = (&self.flow.loops, Vec::new());
        for (from, to, values) in &iteration.exits {
            assert!(self.flow.cfg.predecessors(*to).len() == 1, "only the loop leads to its exit");
            let mut index = store.index_value.clone();
            // An exit ahead of the store has only the last iteration's behind it.
            if loops.place(*from) < loops.place(store.block) {
                index.constant = index.constant.wrapping_sub(iteration.step_of(&index)?);
            }
            // A variable may have been stepped since the start.
            for (&atom, &factor) in &store.index_value.terms {
                match atom {
                    Atom::Start(var) => {
                        let moved = factor.wrapping_mul(moved(values, var)?);
                        index.constant = index.constant.wrapping_sub(moved);
                    }
                    Atom::Product(a, b) if moved(values, a)? != 0 || moved(values, b)? != 0 => {
                        return None;
                    }
                    _ => {}
                }
            }
            exits.push(Exit { block: *to, index });
        }
        (exits.len() <= MAX_EXITS).then_some(exits)
    }
}

/// What has been added to the variable since the start, if that is a constant.
fn moved(values: &Values, var: Var) -> Option<i32> {
    values.of(var).distance_from(&Linear::of(Atom::Start(var)))
}

impl Iteration {
    /// What each iteration adds to the sum, if that is a constant.
    fn step_of(&self, sum: &Linear) -> Option<i32> {
        let mut total = 0i32;
        for (&atom, &factor) in &sum.terms {
            let step = match atom {
                Atom::Start(var) => moved(&self.at_the_end, var)?,
                Atom::Product(a, b) => {
                    let is_fixed = |var| moved(&self.at_the_end, var) == Some(0);
                    (is_fixed(a) && is_fixed(b)).then_some(0)?
                }
                Atom::Global(..) | Atom::Frame(..) => 0,
                Atom::Unknown(_) => return None,
            };
            total = total.wrapping_add(factor.wrapping_mul(step));
        }
        Some(total)
    }
}
