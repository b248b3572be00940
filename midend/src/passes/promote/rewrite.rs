//! Changes the code as a chain's plan says.

use super::chains::{Chain, Region};
use super::code::{Access, Code, Item};
use super::cut::{Change, Plan, Transfer};
use super::formulas::{Formula, FormulaId, Formulas};
use crate::tac::{Address, Class, Function, Inst, Operand, Operation, Var};

pub(super) fn rewrite(
    function: &mut Function,
    code: &mut Code,
    chain: &Chain,
    region: &Region,
    plan: &Plan,
) {
    let vars: Vec<Var> = chain.members.iter().map(|_| function.temporary(chain.class())).collect();
    for (place, &block) in region.blocks.iter().enumerate() {
        let items = &mut code.blocks[block];
        for stay in &plan.stays[place] {
            for item in items.iter_mut().take(stay.end).skip(stay.start) {
                item.pressure[chain.class()] += 1;
            }
        }
        if !plan.changes[place].is_empty() {
            *items = changed(std::mem::take(items), &plan.changes[place], &vars);
        }
    }
    for transfer in &plan.transfers {
        // No edge is critical.
        let (from, to) = transfer.edge;
        let (block, at) = match code.blocks[from].last().map(|item| &item.inst.op) {
            Some(Operation::Jump(_)) => (from, code.blocks[from].len() - 1),
            _ => (to, 0),
        };
        let beside = &code.blocks[block][at];
        let items =
            transferring(function, &code.formulas, chain, transfer, vars[transfer.member], beside);
        code.blocks[block].splice(at..at, items);
    }
}

/// An instruction that touches no memory, to stand beside another.
fn plain(beside: &Item, dst: Var, op: Operation) -> Item {
    let inst = Inst { dst: Some(dst), op, site: beside.inst.site };
    Item { inst, access: None, step: None, pressure: beside.pressure }
}

fn changed(items: Vec<Item>, changes: &[(usize, Change)], vars: &[Var]) -> Vec<Item> {
    let (mut code, mut changes) = (Vec::new(), changes.iter().peekable());
    for (index, item) in items.into_iter().enumerate() {
        code.push(item.clone());
        while let Some(&(_, change)) = changes.next_if(|&&(own, _)| own == index) {
            let last = code.len() - 1;
            match change {
                Change::Reuse(member) | Change::Assign { member, written_through: false } => {
                    code[last].inst.access_variable_instead(vars[member]);
                    code[last].access = None;
                }
                Change::Fill(member) => {
                    let dst = code[last].inst.dst.replace(vars[member]).expect("it is a load");
                    code.push(plain(&item, dst, Operation::Copy(vars[member].into())));
                }
                Change::Assign { member, written_through: true } => {
                    let Operation::Store(_, value) = item.inst.op else {
                        unreachable!("it is a store")
                    };
                    code.push(plain(&item, vars[member], Operation::Copy(value)));
                }
                Change::Carry { from, to } => {
                    code.push(plain(&item, vars[to], Operation::Copy(vars[from].into())))
                }
            }
        }
    }
    code
}

/// The code that loads or stores a member's variable, with the arithmetic for its address.
fn transferring(
    function: &mut Function,
    formulas: &Formulas,
    chain: &Chain,
    transfer: &Transfer,
    var: Var,
    beside: &Item,
) -> Vec<Item> {
    // It counts for the line of the access that it stands for.
    let beside = Item { inst: Inst { site: chain.site, ..beside.inst.clone() }, ..beside.clone() };
    let (model, mut items) = (&chain.model, Vec::new());
    let index = model.index.map(|formula| {
        let value = compute(function, formulas, formula, &beside, &mut items);
        value.var().expect("a formula for a variable is no bare constant")
    });

    let mut access: Access = model.clone();
    access.first_byte.constant = chain.members[transfer.member];
    let distance = access.first_byte.constant.wrapping_sub(model.first_byte.constant);
    access.address.offset =
        model.address.offset.wrapping_add(distance / model.address.unit.bytes());
    let address = Address { index, ..access.address };
    let (dst, op) = match transfer.is_load {
        true => (Some(var), Operation::Load(address)),
        false => (None, Operation::Store(address, var.into())),
    };
    items.push(Item {
        inst: Inst { dst, op, site: chain.site },
        access: Some(access),
        step: None,
        ..beside
    });
    items
}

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
        Formula::Binary(op, left, right) => Operation::Binary(op, of(left), of(right)),
        Formula::FrameAddress(object, unit, index) => {
            Operation::FrameAddress(object, unit, of(index))
        }
    };
    let result = function.temporary(Class::Integer);
    items.push(plain(beside, result, op));
    result.into()
}
