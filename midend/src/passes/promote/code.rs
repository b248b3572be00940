//! A function's instructions, each with what promotion needs to know of it.

use super::formulas::{FormulaId, Formulas, Sum};
use super::spans::Span;
use crate::analysis::{Flow, Occurrences, Pressure, local_liveness};
use crate::passes::Context;
use crate::tac::{Address, Block, Class, Function, Inst, Operand, Operation, PerClass, Var};
use cranelift_entity::{PrimaryMap, SecondaryMap};

/// Only so many variables have known formulas at once.
const MAX_KNOWN: usize = 48;

/// A memory reference: where a load or a store goes.
#[derive(Clone)]
pub(super) struct Reference {
    /// As the code had it. Its index serves only to tell which objects it may touch.
    pub address: Address,
    pub index: Option<FormulaId>,
    pub first_byte: Sum,
    /// Where that lies, if it has a subscript with bounds.
    pub span: Option<Span>,
}

impl Reference {
    /// The same, so many bytes further on. That must be a multiple of its width.
    pub fn displaced(&self, bytes: i32) -> Self {
        let mut moved = self.clone();
        moved.first_byte.constant = self.first_byte.constant.wrapping_add(bytes);
        moved.address.offset = self.address.offset.wrapping_add(bytes / self.address.unit.bytes());
        moved
    }

    /// Whether it can touch any of the other's bytes, supposing that they are in one object.
    pub fn may_reach(&self, other: &Self) -> bool {
        if self.span.is_some() || other.span.is_some() {
            let span = |it: &Self| it.span.clone().unwrap_or_else(|| Span::exactly(&it.first_byte));
            if span(self).is_apart(
                self.address.width.bytes(),
                &span(other),
                other.address.width.bytes(),
            ) {
                return false;
            }
        }
        // The distance is a constant plus a multiple of `period`, and wraps at 2³².
        let distance = other.first_byte.clone().plus(-1, &self.first_byte);
        let period = 1i64
            << distance.terms.iter().map(|(_, factor)| factor.trailing_zeros()).min().unwrap_or(32);
        let ahead = i64::from(distance.constant).rem_euclid(period);
        ahead < self.address.width.bytes().into()
            || ahead + i64::from(other.address.width.bytes()) > period
    }
}

/// One instruction.
#[derive(Clone)]
pub(super) struct Item {
    pub inst: Inst,
    pub reference: Option<Reference>,
    /// Variables as they are after it, each as a sum in the values before it. An assignment has its
    /// own variable here if that reads itself, and a jump has those whose formulas end with it.
    pub substitution: Vec<(Var, Sum)>,
    /// How many registers are in earnest use while it runs. A value that the loop around it does
    /// not mention can wait in memory for almost nothing, and is not counted.
    pub pressure: PerClass<usize>,
    /// The values beside those that the next loop out mentions. Each costs a load there.
    pub of_outer_loop: PerClass<usize>,
}

pub(super) struct Code {
    pub blocks: PrimaryMap<Block, Vec<Item>>,
    pub formulas: Formulas,
}

/// Variables, each with a formula that equals it now.
type Known = Vec<(Var, FormulaId)>;

impl Code {
    /// Leaves the function without its instructions.
    pub fn take(context: &Context, function: &mut Function, flow: &Flow) -> Self {
        let item = |inst: &Inst| Item {
            inst: inst.clone(),
            reference: None,
            substitution: Vec::new(),
            pressure: PerClass::default(),
            of_outer_loop: PerClass::default(),
        };
        let blocks =
            function.blocks.values().map(|insts| insts.iter().map(item).collect()).collect();
        let mut code = Self { blocks, formulas: Formulas::default() };
        code.add_formulas(context, function, flow);
        code.add_pressure(context, function, flow);
        function.blocks.clear();
        code
    }

    pub fn put_back(self, function: &mut Function) {
        let insts = |(_, items): (Block, Vec<Item>)| items.into_iter().map(|it| it.inst).collect();
        function.blocks = self.blocks.into_iter().map(insts).collect();
    }

    /// One pass in the linear order, as in constant propagation.
    fn add_formulas(&mut self, context: &Context, function: &Function, flow: &Flow) {
        let Flow { cfg, loops, .. } = flow;
        let (liveness, assignments) =
            (local_liveness(function, cfg), Occurrences::assignments(function, loops));
        let mut entering = SecondaryMap::<Block, Known>::new();
        let mut leaving = SecondaryMap::<Block, Option<Known>>::new();
        for &block in loops.linear_order() {
            // A formula is known if it is on every way in, and no loop can change it.
            let mut known = flow.cfg.on_every_way_in(block, &leaving, PartialEq::eq);
            known.retain(|&(var, _)| liveness.is_live_in(block, var));
            if let Some(id) = loops.headed_by(block) {
                // What a loop no longer has in registers is not brought back into it.
                let is_steady = |&var: &Var| {
                    liveness.is_live_in(block, var) && !assignments.is_in(loops, id, var)
                };
                known.retain(|(var, formula)| {
                    loops.get(id).is_reducible
                        && is_steady(var)
                        && self.formulas.leaves(*formula).iter().all(is_steady)
                });
            }
            entering[block] = known.clone();
            for item in &mut self.blocks[block] {
                follow(context, function, &mut self.formulas, item, &mut known);
            }
            leaving[block] = Some(known);
        }

        // Where paths join, a variable that had a formula on this one stands for itself.
        for (from, to) in cfg.edges().filter(|&(_, to)| cfg.predecessors(to).len() > 1) {
            let ends = |pair: &&(Var, FormulaId)| {
                liveness.is_live_in(to, pair.0) && !entering[to].contains(pair)
            };
            let ending = leaving[from].iter().flatten().filter(ends);
            let jump = self.blocks[from].last_mut().expect("a block ends in a terminator");
            jump.substitution =
                ending.map(|&(var, formula)| (var, self.formulas.sum(formula).clone())).collect();
        }
    }

    fn add_pressure(&mut self, context: &Context, function: &Function, flow: &Flow) {
        let mut pressure = Pressure::new(function, flow, context.effects);
        for (block, items) in &mut self.blocks {
            let innermost = flow.loops.innermost(block);
            let outer = flow.loops.around(block).nth(1);
            pressure.walk(block, |mentions, crossing| {
                let Item { pressure: counts, of_outer_loop, .. } = &mut items[crossing.index];
                for &var in crossing.across {
                    if innermost.is_none_or(|id| mentions.is_in(&flow.loops, id, var)) {
                        counts[function.class_of(var)] += 1;
                    } else if outer.is_some_and(|id| mentions.is_in(&flow.loops, id, var)) {
                        of_outer_loop[function.class_of(var)] += 1;
                    }
                }
                for class in Class::ALL {
                    counts[class] += crossing.own_registers(function, class);
                }
            });
        }
    }
}

/// Annotates one instruction, and brings what is known up to date.
fn follow(
    context: &Context,
    function: &Function,
    formulas: &mut Formulas,
    item: &mut Item,
    known: &mut Known,
) {
    let formula_of = |var| known.iter().find(|&&(own, _)| own == var).map(|&(_, formula)| formula);
    let op = &item.inst.op;
    // Write its address and its result in the values from before it.
    if let Some(&address) = op.address() {
        let index =
            address.index.map(|var| formula_of(var).unwrap_or_else(|| formulas.leaf(var.into())));
        let first_byte = formulas.first_byte(&address, index);
        let span = index.and_then(|index| Span::of_access(formulas, &address, index));
        item.reference = Some(Reference { address, index, first_byte, span });
    }
    let result = formulas.of_result(op, formula_of);

    // Forget the formulas that it spoils.
    let is_changed = |&var: &Var| context.assigns(function, &item.inst, var);
    known.retain(|(var, formula)| {
        !is_changed(var) && !formulas.leaves(*formula).iter().any(is_changed)
    });

    // Learn its result's, unless that reads the variable's old value: then it is a substitution.
    let Some((dst, formula)) = item.inst.dst.zip(result) else { return };
    if function.class_of(dst) != Class::Integer {
        return;
    }
    if known.len() == MAX_KNOWN {
        known.remove(0);
    }
    if !formulas.leaves(formula).contains(&dst) {
        known.push((dst, formula));
        return;
    }
    item.substitution.push((dst, formulas.sum(formula).clone()));
    // After `next = i + 1; i = next`, the two are equal.
    if let Operation::Copy(Operand::Var(source)) = *op
        && source != dst
    {
        known.push((source, formulas.leaf(dst.into())));
    }
}
