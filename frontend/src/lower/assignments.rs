//! `=`, compound assignment, `++` and `--`.

use super::function::Lowerer;
use super::places::Place;
use super::values::Value;
use super::width_of;
use crate::typed::{Expr, ExprKind, Update};
use quadc_midend::tac::Var;

impl Lowerer<'_, '_> {
    /// For a place in variables.
    pub fn assign_to(&mut self, place: Place, expr: &Expr) {
        let value = self.value_into(expr, self.direct_target(Some(place), false));
        self.write(place, &expr.ty, value);
    }

    pub fn assign(&mut self, target: &Expr, value: &Expr, wants_value: bool) -> Value {
        // The value comes first, which keeps the address out of its way. But gcc calls last.
        let finds_place_first = match target.kind {
            ExprKind::Local(_) | ExprKind::Static(_) => true,
            _ => matches!(value.kind, ExprKind::Call(..)) && !self.is_private_address(target),
        };
        let place =
            finds_place_first.then(|| self.place(target).map_pointer(|pointer| self.pin(pointer)));
        let mut result = self.value_into(value, self.direct_target(place, wants_value));
        if target.has_effects {
            result = self.snapshot_value(result);
        }
        let place = place.unwrap_or_else(|| self.place(target));
        self.at(target.span);
        self.store(place, target, result, wants_value)
    }

    /// Writes the value, and gives what the target then holds, if that is wanted.
    fn store(&mut self, place: Place, target: &Expr, mut value: Value, wants_value: bool) -> Value {
        // The value may be made of the place's own words, and would not outlast the write.
        if wants_value && matches!(place, Place::Pair { .. }) {
            value = self.copy_of(value, target);
        }
        self.write(place, &target.ty, value);
        match place {
            Place::Bits(_, field) if wants_value => self.cut_to_bits(field, value),
            _ => value,
        }
    }

    fn copy_of(&mut self, value: Value, expr: &Expr) -> Value {
        let copy = self.temporary_place(&expr.ty);
        self.write(copy, &expr.ty, value);
        self.read(copy, &expr.ty, None)
    }

    /// The variable to compute a new value straight into. A static's could change before it is used.
    fn direct_target(&self, place: Option<Place>, wants_value: bool) -> Option<Var> {
        let Some(Place::Variable(var)) = place else { return None };
        (!wants_value || self.function.vars[var].home.is_none()).then_some(var)
    }

    /// Whether no call can change where the lvalue is.
    fn is_private_address(&self, place: &Expr) -> bool {
        match &place.kind {
            ExprKind::Member(record, _) | ExprKind::BitField(record, _) => {
                self.is_private_address(record)
            }
            ExprKind::Dereference(pointer) => self.is_private(pointer),
            _ => !place.has_effects,
        }
    }

    fn is_private(&self, value: &Expr) -> bool {
        match &value.kind {
            ExprKind::Number(_) => true,
            ExprKind::Local(id) => !self.body.locals[*id].is_address_taken,
            ExprKind::AddressOf(place) => self.is_private_address(place),
            ExprKind::Convert(inner) => self.is_private(inner),
            ExprKind::Binary(_, a, b) | ExprKind::Offset(a, b, _) => {
                self.is_private(a) && self.is_private(b)
            }
            _ => false,
        }
    }

    pub fn update(&mut self, update: &Update, wants_value: bool) -> Value {
        let Update { target, operand, result, yields_old_value } = update;
        let mut operand = self.any_value(operand);
        if target.has_effects {
            operand = self.snapshot_value(operand);
        }
        let place = match self.place(target) {
            Place::Memory(pointer) => {
                Place::Memory(self.prepare(pointer, width_of(&target.ty).unit()))
            }
            other => other,
        };
        self.at(target.span);
        let mut old = self.read(place, &target.ty, None);
        let keeps_old = wants_value && *yields_old_value;
        // `result` reads these two and nothing else, so no other update can come between.
        self.update = [old, operand];
        if keeps_old && matches!(place, Place::Variable(_) | Place::Pair { .. }) {
            old = self.copy_of(old, target);
        }
        let wants_new = wants_value && !keeps_old;
        let new = self.value_into(result, self.direct_target(Some(place), wants_new));
        let new = self.store(place, target, new, wants_new);
        if keeps_old { old } else { new }
    }
}
