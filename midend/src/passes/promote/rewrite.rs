//! Changes the code as a chain's plan says.

use super::chains::{Chain, Member};
use super::code::{Code, Item};
use super::formulas::{Formula, FormulaId, Formulas};
use super::members::MemberId;
use super::plan::{ChainPlan, Change, Direction, EdgeAccess};
use super::region::Region;
use crate::tac::{Address, BinaryOp, Class, Function, Inst, Operand, Operation, Var};
use cranelift_entity::PrimaryMap;

/// The variable that holds each member's value.
type Variables = PrimaryMap<MemberId, Var>;

pub(super) fn rewrite(
    function: &mut Function,
    code: &mut Code,
    chain: &Chain,
    region: &Region,
    plan: &ChainPlan,
) {
    let vars: Variables = chain.members.keys().map(|_| function.temporary(chain.class())).collect();
    for (position, &block) in region.blocks.iter().enumerate() {
        let items = &mut code.blocks[block];
        // Later chains find the registers that this one takes in use.
        for stay in &plan.stays[position] {
            for item in items.iter_mut().take(stay.end).skip(stay.start) {
                item.pressure[chain.class()] += 1;
            }
        }
        // Change the instructions from the end, so that the earlier indices stay right.
        for changes in plan.changes[position].chunk_by(|a, b| a.0 == b.0).rev() {
            let index = changes[0].0;
            let changed = changed(function, &items[index], changes, &vars);
            items.splice(index..=index, changed);
        }
    }
    // Only then add to the edges, which moves instructions.
    for access in &plan.edge_accesses {
        add_to_edge(function, code, &chain.members[access.member], vars[access.member], access);
    }
}

/// No edge is critical, so it is the only way out of its source or the only way into its target.
fn add_to_edge(
    function: &mut Function,
    code: &mut Code,
    member: &Member,
    var: Var,
    access: &EdgeAccess,
) {
    let (from, to) = access.edge;
    let (block, at) = match code.blocks[from].last().map(|item| &item.inst.op) {
        Some(Operation::Jump(_)) => (from, code.blocks[from].len() - 1),
        _ => (to, 0),
    };
    let beside = &code.blocks[block][at];
    let items = new_access(function, &code.formulas, member, var, access.direction, beside);
    code.blocks[block].splice(at..at, items);
}

/// An instruction that touches no memory, to stand beside another.
fn plain(beside: &Item, dst: Var, op: Operation) -> Item {
    let inst = Inst { dst: Some(dst), op, site: beside.inst.site };
    Item { inst, reference: None, substitution: Vec::new(), ..*beside }
}

/// What one instruction becomes.
fn changed(
    function: &mut Function,
    item: &Item,
    changes: &[(usize, Change)],
    vars: &Variables,
) -> Vec<Item> {
    let copy = |dst: Var, source: Operand| plain(item, dst, Operation::Copy(source));
    let (mut before, mut carried, mut own, mut after) =
        (Vec::new(), Vec::new(), item.clone(), None);
    for &(_, change) in changes {
        match change {
            Change::Reuse(member) | Change::Defer(member) => {
                own.inst.access_variable_instead(vars[member]);
                own.reference = None;
            }
            Change::Fill(member) => {
                let dst = own.inst.dst.replace(vars[member]).expect("it is a load");
                after = Some(copy(dst, vars[member].into()));
            }
            Change::WriteThrough(member) => {
                let Operation::Store(_, value) = item.inst.op else {
                    unreachable!("it is a store")
                };
                after = Some(copy(vars[member], value));
            }
            // Through a temporary, since the value that it replaces may be carried too.
            Change::Carry { from, to } => {
                let temporary = function.temporary(function.class_of(vars[from]));
                before.push(copy(temporary, vars[from].into()));
                carried.push(copy(vars[to], temporary.into()));
            }
        }
    }
    [before, carried, vec![own], after.into_iter().collect()].concat()
}

/// The code that loads or stores a member's variable, with the arithmetic for its address.
fn new_access(
    function: &mut Function,
    formulas: &Formulas,
    member: &Member,
    var: Var,
    direction: Direction,
    beside: &Item,
) -> Vec<Item> {
    // It counts for the line of an access that it stands for.
    let mut own = plain(beside, var, Operation::Copy(var.into()));
    own.inst.site = member.site;

    let mut items = Vec::new();
    let index = member.model.index.map(|formula| {
        match compute(function, formulas, formula, &own, &mut items) {
            Operand::Var(index) => index,
            constant => assign(function, Operation::Copy(constant), &own, &mut items),
        }
    });
    let address = Address { index, ..member.model.address };
    (own.inst.dst, own.inst.op) = match direction {
        Direction::Load => (Some(var), Operation::Load(address)),
        Direction::Store => (None, Operation::Store(address, var.into())),
    };
    own.reference = Some(member.model.clone());
    items.push(own);
    items
}

/// Adds the instructions that work the formula out again.
fn compute(
    function: &mut Function,
    formulas: &Formulas,
    id: FormulaId,
    beside: &Item,
    items: &mut Vec<Item>,
) -> Operand {
    let mut of = |part| compute(function, formulas, part, beside, items);
    let op = match formulas.get(id) {
        Formula::Leaf(operand) => return operand,
        // The new access may stand where the index is out of its bounds.
        Formula::Binary(BinaryOp::Within, index, _) => return of(index),
        Formula::Binary(op, left, right) => Operation::Binary(op, of(left), of(right)),
        Formula::FrameAddress(object, unit, index) => {
            Operation::FrameAddress(object, unit, of(index))
        }
    };
    assign(function, op, beside, items).into()
}

fn assign(function: &mut Function, op: Operation, beside: &Item, items: &mut Vec<Item>) -> Var {
    let result = function.temporary(Class::Integer);
    items.push(plain(beside, result, op));
    result
}
