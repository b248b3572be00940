//! Gives each place that allocates its own `Claim`, so that its blocks are an object of their own.
//!
//! The library's `malloc` has one `Claim` for all its callers. So every call of a *wrapper* gets
//! another. That is a function whose result is null or a block that it has just claimed, and which
//! keeps no other copy of the pointer: `malloc` itself, `calloc`, `strdup`, an `xmalloc`, or a
//! constructor. It is sound since the result is then the only way to the block, as a `Claim` demands.
//!
//! It needs nothing. Calls through pointers get no `Claim`, so their blocks share the callee's.

use crate::analysis::CallGraph;
use crate::tac::{
    Base, BinaryOp, Class, FuncId, Function, Inst, Module, Operand, Operation, Service, Var,
};
use cranelift_entity::SecondaryMap;

type Vars = SecondaryMap<Var, bool>;

#[derive(Clone, Copy)]
struct Wrapper {
    /// For one of `realloc`, the parameter whose block the result replaces.
    former: Option<usize>,
}

/// What is known of the functions so far. Of one in the same cycle, nothing is.
#[derive(Default)]
struct Known {
    wrappers: SecondaryMap<FuncId, Option<Wrapper>>,
    /// For each parameter, whether the function keeps no copy of it, though it may return one.
    only_borrows: SecondaryMap<FuncId, Vec<bool>>,
}

pub(in crate::passes) fn claim_at_calls(module: &mut Module) {
    let is_a_claim = |inst: &Inst| matches!(inst.op, Operation::Service(Service::Claim { .. }));
    if !module.functions.values().flat_map(Function::insts).any(is_a_claim) {
        return;
    }
    // Callees come first, so that a wrapper of a wrapper has its `Claim` when it is looked at.
    let mut known = Known::default();
    for id in CallGraph::new(module).bottom_up() {
        let function = &mut module.functions[id];
        add_claims(function, &known);
        known.wrappers[id] = as_wrapper(function, &known);
        known.only_borrows[id] =
            function.params.iter().map(|&param| !is_kept(function, &[param], &known)).collect();
    }
}

/// Makes each `Claim` a site of its own, as inlining and unrolling have copied them.
pub(in crate::passes) fn number(module: &mut Module) {
    let mut count = 0;
    for inst in module.functions.values_mut().flat_map(|it| it.blocks.values_mut().flatten()) {
        if let Operation::Service(Service::Claim { site, .. }) = &mut inst.op {
            *site = count;
            count += 1;
        }
    }
}

/// `p = f(q)` becomes `t = f(q); p = @claim(t, q)`.
fn add_claims(function: &mut Function, known: &Known) {
    for block in function.blocks.keys() {
        for index in (0..function.blocks[block].len()).rev() {
            let Inst { dst, ref op, site } = function.blocks[block][index];
            let Operation::Call(callee, arguments) = op else { continue };
            let (Some(wrapper), Some(_)) = (known.wrappers[*callee], dst) else { continue };
            let former = wrapper.former.map_or(0.into(), |nth| arguments[nth]);
            let result = function.temporary(Class::Integer);
            let claim = Service::Claim { block: result.into(), former, site: 0 };
            function.blocks[block][index].dst = Some(result);
            function.blocks[block]
                .insert(index + 1, Inst { dst, op: Operation::Service(claim), site });
        }
    }
}

fn as_wrapper(function: &Function, known: &Known) -> Option<Wrapper> {
    // Start from what it returns.
    let mut pending = Vec::new();
    let mut definitions = SecondaryMap::<Var, Vec<&Operation>>::new();
    for inst in function.insts() {
        match inst.op {
            Operation::Return(value) => pending.push(value?),
            Operation::TailCall(..) | Operation::ReturnHigh(_) => return None,
            _ if let Some(dst) = inst.dst => definitions[dst].push(&inst.op),
            _ => {}
        }
    }

    // Go back through copies and constant offsets. Each way must end at null or at a `Claim`.
    let (mut is_seen, mut claimed, mut replaced) = (Vars::new(), Vec::new(), None);
    while let Some(operand) = pending.pop() {
        if operand == 0.into() {
            continue;
        }
        let var = operand.var()?;
        if function.params.contains(&var) || function.vars[var].home.is_some() {
            return None;
        }
        if std::mem::replace(&mut is_seen[var], true) {
            continue;
        }
        for op in &definitions[var] {
            match **op {
                Operation::Copy(source) => pending.push(source),
                Operation::Binary(BinaryOp::Add, start, by) if by.integer().is_some() => {
                    pending.push(start)
                }
                Operation::Service(Service::Claim { former, .. }) => {
                    claimed.push(var);
                    // The caller must be able to name the former block: it is one of its arguments.
                    if former != 0.into() {
                        let param = former.var().filter(|&it| definitions[it].is_empty())?;
                        let nth = function.params.iter().position(|&it| it == param)?;
                        if replaced.replace(nth).is_some_and(|other| other != nth) {
                            return None;
                        }
                    }
                }
                _ => return None,
            }
        }
    }
    let is_fresh = !claimed.is_empty() && !is_kept(function, &claimed, known);
    is_fresh.then_some(Wrapper { former: replaced })
}

/// Whether a pointer in one of these variables may outlast the call, other than as its result.
fn is_kept(function: &Function, pointers: &[Var], known: &Known) -> bool {
    let mut holds = Vars::new();
    for &var in pointers {
        holds[var] = true;
    }
    // Follow it into each variable that may be computed from it, until there are no more.
    let mut has_grown = true;
    while has_grown {
        has_grown = false;
        for inst in function.insts() {
            match (use_of(&inst.op, &holds, known), inst.dst) {
                (Use::Keeps, _) => return true,
                (Use::PassesOn, Some(dst)) => {
                    has_grown |= !std::mem::replace(&mut holds[dst], true)
                }
                _ => {}
            }
        }
    }
    function.statics().any(|(var, _)| holds[var])
}

/// What an operation does with a pointer.
enum Use {
    /// Nothing from which it could be had again.
    Harmless,
    /// Its result may be the pointer, or computed from it.
    PassesOn,
    Keeps,
}

fn use_of(op: &Operation, holds: &Vars, known: &Known) -> Use {
    use BinaryOp::{And, Or, Sub};
    let is_it = |operand: Operand| operand.var().is_some_and(|var| holds[var]);
    if !op.uses().into_iter().any(|var| holds[var]) {
        return Use::Harmless;
    }
    match *op {
        // What it points to is not the pointer. But an index into a table could look up its bits.
        Operation::Load(address) if address.base == Base::Absolute => Use::Harmless,
        Operation::Store(to, value) if to.base == Base::Absolute && !is_it(value) => Use::Harmless,
        Operation::Branch(..) | Operation::Return(_) => Use::Harmless,
        Operation::Service(Service::Release { .. }) => Use::Harmless,
        Operation::Binary(op, ..) if op.is_comparison() => Use::Harmless,
        // A test of alignment, as in `memcpy`.
        Operation::Binary(And, _, mask) if matches!(mask.integer(), Some(0..16)) => Use::Harmless,
        Operation::Copy(_) | Operation::Binary(Sub | Or, ..) => Use::PassesOn,
        Operation::Binary(op, ..) if op.scale().is_some() => Use::PassesOn,
        Operation::Call(callee, ref arguments) => {
            let borrows = &known.only_borrows[callee];
            let mut given = arguments.iter().enumerate().filter(|&(_, &it)| is_it(it));
            if given.all(|(nth, _)| borrows.get(nth) == Some(&true)) {
                Use::PassesOn
            } else {
                Use::Keeps
            }
        }
        _ => Use::Keeps,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::passes::testing::module;
    use rstest::rstest;

    #[rstest]
    #[case::plain("p = get(); return p", Some("0"))]
    #[case::filled_or_null(
        "p = get(); if q goto L1 else L2; L1: [p] = q; fill(p); return p; L2: return 0",
        Some("0")
    )]
    #[case::behind_a_header("p = get(); r = p + 8; return r", Some("0"))]
    #[case::in_place_of_an_argument("p = @claim(&heap[0], q); return p", Some("x"))]
    #[case::or_an_argument("p = get(); if q goto L1 else L2; L1: return q; L2: return p", None)]
    #[case::stored("p = get(); [q] = p; return p", None)]
    #[case::pointing_to_itself("p = get(); r = p + 4; [p] = r; return p", None)]
    #[case::in_a_static("p = get(); last = p; return p", None)]
    #[case::kept_by_a_callee("p = get(); keep(p); return p", None)]
    #[case::given_back_by_a_callee("p = get(); last = fill(p); return p", None)]
    #[case::scrambled("p = get(); n = p ^ 5; [q] = n; return p", None)]
    fn a_call_claims_only_what_nothing_else_points_to(
        #[case] body: &str,
        #[case] former: Option<&str>,
    ) {
        let mut module = module(&format!(
            "static last; data heap[9]
             function get() int {{ p = @claim(&heap[0], 0); return p }}
             function fill(p) int {{ [p + 1] = 0; return p }}
             function keep(p) {{ last = p; return }}
             function f(q) int {{ {body} }}
             function main(x) int {{ mine = f(x); return mine }}"
        ));
        claim_at_calls(&mut module);
        let text = module.to_string();
        let claim = text.lines().find_map(|line| line.strip_prefix("  mine = @claim(%1, "));
        assert_eq!(claim.and_then(|rest| rest.strip_suffix(')')), former, "{text}");
    }
}
