//! The checked program: names resolved, every expression typed, every conversion explicit.

use crate::bits::BitOp;
use crate::diagnostics::Refusal;
use crate::source::{Name, Span};
use crate::types::{BitField, Records, Signature, Type};
use cranelift_entity::{PrimaryMap, entity_impl};
use quadc_midend::tac::BinaryOp;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct StaticId(u32);
entity_impl!(StaticId);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct FunctionId(u32);
entity_impl!(FunctionId);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LocalId(u32);
entity_impl!(LocalId);

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct LabelId(u32);
entity_impl!(LabelId);

/// Something that has linkage.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Entity {
    Static(StaticId),
    Function(FunctionId),
}

#[derive(Clone, Copy, PartialEq)]
pub enum EntityKind {
    Static,
    Function,
}

impl Entity {
    pub fn kind(self) -> EntityKind {
        match self {
            Self::Static(_) => EntityKind::Static,
            Self::Function(_) => EntityKind::Function,
        }
    }
}

#[derive(Default)]
pub struct Program {
    pub records: Records,
    pub statics: PrimaryMap<StaticId, Static>,
    pub functions: PrimaryMap<FunctionId, Function>,
    /// The names that all units share, each with where it was first declared.
    pub externals: FxHashMap<Name, (Entity, Span)>,
    /// What the library's units share, where the program has taken the name for itself.
    pub library_externals: FxHashMap<Name, Entity>,
    /// Each unit's view of a shared variable, to be compared with its definition.
    pub extern_views: Vec<(StaticId, Type, Span)>,
    /// How many labels have had their address taken.
    pub addressed_labels: i32,
    /// In the order of the source.
    pub hooks: Vec<Hook>,
}

/// A function that runs though nothing calls it.
#[derive(Clone, Copy, PartialEq)]
pub struct Hook {
    pub function: FunctionId,
    pub kind: HookKind,
    pub priority: u64,
}

#[derive(Clone, Copy, PartialEq)]
pub enum HookKind {
    Constructor,
    Destructor { atexit: FunctionId },
}

impl Program {
    pub fn name_of(&self, entity: Entity) -> &Name {
        match entity {
            Entity::Static(id) => &self.statics[id].name,
            Entity::Function(id) => &self.functions[id].name,
        }
    }

    pub fn needs_of(&self, entity: Entity) -> &Needs {
        match entity {
            Entity::Static(id) => &self.statics[id].needs,
            Entity::Function(id) => &self.functions[id].needs,
        }
    }

    pub fn needs_of_mut(&mut self, entity: Entity) -> &mut Needs {
        match entity {
            Entity::Static(id) => &mut self.statics[id].needs,
            Entity::Function(id) => &mut self.functions[id].needs,
        }
    }

    pub fn is_used(&self, entity: Entity) -> bool {
        match entity {
            Entity::Static(id) => self.statics[id].is_used,
            Entity::Function(id) => self.functions[id].is_used,
        }
    }

    pub fn is_refused(&self, entity: Entity) -> bool {
        !self.needs_of(entity).refusals.is_empty()
    }

    pub fn entities(&self) -> impl Iterator<Item = Entity> + use<> {
        self.statics.keys().map(Entity::Static).chain(self.functions.keys().map(Entity::Function))
    }
}

/// What a function's body, or a static's initialiser, depends on.
#[derive(Default)]
pub struct Needs {
    pub uses: Vec<(Entity, Span)>,
    pub refusals: Vec<Refusal>,
}

pub struct Static {
    pub name: Name,
    pub definition: Option<StaticDefinition>,
    pub is_address_taken: bool,
    pub is_used: bool,
    pub needs: Needs,
}

pub struct StaticDefinition {
    pub ty: Type,
    /// The size of its type, or more for the elements of a flexible array member.
    pub bytes: u32,
    /// Every value is a constant.
    pub initialiser: Initialiser,
    pub span: Span,
    /// Whether it is the library's, or has no name: left out unless used, and not reported.
    pub is_hidden: bool,
}

pub struct Function {
    pub name: Name,
    pub body: Option<Body>,
    pub is_rarely_called: bool,
    pub is_address_taken: bool,
    pub is_used: bool,
    pub needs: Needs,
}

pub struct Body {
    /// It has the parameters' types, even if the definition is in the old style.
    pub signature: Rc<Signature>,
    /// The parameters come first, and then for `...` a pointer to the other arguments.
    pub locals: PrimaryMap<LocalId, Local>,
    pub statements: Vec<Stmt>,
    /// Where a computed goto may lead: each label's address, ascending.
    pub addressed_labels: Vec<Case>,
    pub span: Span,
    pub closing_brace: Span,
    pub has_variable_arrays: bool,
    pub is_inline: bool,
    pub is_library: bool,
}

pub struct Local {
    pub name: Name,
    pub ty: Type,
    pub is_address_taken: bool,
    pub is_register: bool,
    /// Only a parameter is marked so.
    pub is_restrict: bool,
    /// The value of a `const` whose initialiser is a constant.
    pub constant: Option<Number>,
}

/// Scalars and whole structures, by their offset in bits. What they leave out is zero.
pub type Initialiser = BTreeMap<u64, Item>;

#[derive(Clone)]
pub struct Item {
    pub value: Expr,
    pub bits: Option<BitField>,
}

#[derive(Clone)]
pub enum Stmt {
    Expr(Expr),
    Declare(LocalId, Option<Initialiser>, Span),
    /// Makes the local `start` point to an array of variable length, which ends with its block.
    DeclareArray {
        start: LocalId,
        bytes: Expr,
    },
    /// The locals that are declared in it live no longer.
    Block(Vec<Stmt>),
    If(Expr, Vec<Stmt>, Vec<Stmt>),
    Loop(Box<Loop>),
    Switch(Box<Switch>),
    Label(LabelId),
    /// Also `break` and `continue`.
    Goto(LabelId, Span),
    ComputedGoto(Expr),
    Return(Option<Expr>, Span),
}

#[derive(Clone)]
pub struct Loop {
    pub test: Test,
    /// Ends with the label that `continue` goes to, and a `for` loop's step.
    pub body: Vec<Stmt>,
    pub span: Span,
}

/// Where a loop decides whether to go on.
#[derive(Clone)]
pub enum Test {
    None,
    Before(Expr),
    After(Expr),
}

#[derive(Clone)]
pub struct Switch {
    pub value: Expr,
    /// No two overlap.
    pub cases: Vec<Case>,
    pub otherwise: LabelId,
    pub body: Vec<Stmt>,
}

/// The values from `first` to `last`, in the order of their type, lead to a label.
#[derive(Clone, Copy)]
pub struct Case {
    pub first: i64,
    pub last: i64,
    pub label: LabelId,
}

#[derive(Clone)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    pub span: Span,
    /// Whether evaluating it may assign or call.
    pub has_effects: bool,
}

#[derive(Clone, Copy)]
pub enum Number {
    /// As [`Int::wrap`](crate::types::Int::wrap) leaves it. For a pointer, an address in bytes.
    Integer(i64),
    /// A `float` has been rounded to that.
    Real(f64),
}

#[derive(Clone)]
pub enum ExprKind {
    Number(Number),
    /// Only its address is ever taken.
    Function(FunctionId),

    // Lvalues. Where a value is needed, they are read.
    Local(LocalId),
    Static(StaticId),
    /// Its bytes, without the final null.
    String(Rc<[u8]>),
    Dereference(Box<Expr>),
    /// At this offset in bytes. An lvalue only if the record is one.
    Member(Box<Expr>, u32),
    /// Of the `Member` where its bytes start. Its type is the one that it is promoted to.
    BitField(Box<Expr>, BitField),
    CompoundLiteral(LocalId, Initialiser),

    AddressOf(Box<Expr>),
    Convert(Box<Expr>),
    /// The left operand's type says whether it works on words, pairs of words or floats.
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
    /// Of a float, for which it differs from `0 - x`.
    Negate(Box<Expr>),
    /// A word, and whether the source expects it to be other than zero.
    Expected(Box<Expr>, bool),
    /// Of an unsigned integer.
    Bits(BitOp, Box<Expr>),
    /// The pointer plus the integer times a stride in bytes, which is negative for `-`. An
    /// address constant that has been cast to an integer is a pointer here too.
    Offset(Box<Expr>, Box<Expr>, i32),
    /// The distance between two pointers, in elements of so many bytes.
    Distance(Box<Expr>, Box<Expr>, u32),
    And(Box<Expr>, Box<Expr>),
    Or(Box<Expr>, Box<Expr>),
    Conditional(Box<[Expr; 3]>),
    Comma(Box<Expr>, Box<Expr>),
    Assign(Box<Expr>, Box<Expr>),
    Update(Box<Update>),
    /// A parameter of a prototype, in a later parameter's type. It is never evaluated.
    Parameter,
    Call(Callee, Vec<Expr>),
    /// A block, and the expression at its end that gives the value, if there is one.
    Statements(Vec<Stmt>, Option<Box<Expr>>),
}

#[derive(Clone)]
pub enum Callee {
    Direct(FunctionId),
    /// A pointer to a function.
    Indirect(Box<Expr>),
}

impl ExprKind {
    pub fn integer(value: impl Into<i64>) -> Self {
        Self::Number(Number::Integer(value.into()))
    }
}

/// `target op= operand`. `++` and `--` have the operand 1.
#[derive(Clone)]
pub struct Update {
    pub target: Expr,
    /// It has a type of its own, which is not yet that of the arithmetic.
    pub operand: Expr,
    pub arithmetic: Arithmetic,
    pub yields: Yields,
}

/// How an [`Update`] computes its target's new value.
#[derive(Clone)]
pub enum Arithmetic {
    /// On both values, converted to this type.
    Binary(BinaryOp, Type),
    /// The same, by the library's function for a division of 64 bits.
    Call(FunctionId, Type),
    /// The target is a pointer, and moves by the operand times this many bytes.
    Offset(i32),
}

/// The value of an [`Update`] as an expression.
#[derive(Clone, Copy)]
pub enum Yields {
    OldValue,
    NewValue,
}

/// What a constant address is the address of.
#[derive(Clone, PartialEq)]
pub enum Anchor {
    Static(StaticId),
    String(Rc<[u8]>),
    Function(FunctionId),
}

impl Expr {
    pub fn new(kind: ExprKind, ty: impl Into<Type>, span: Span) -> Self {
        use ExprKind::*;
        let has_effects = match &kind {
            Assign(..) | Update(_) | Call(..) | CompoundLiteral(..) | Statements(..) => true,
            Dereference(a)
            | Member(a, _)
            | BitField(a, _)
            | AddressOf(a)
            | Convert(a)
            | Bits(_, a)
            | Expected(a, _)
            | Negate(a) => a.has_effects,
            Binary(_, a, b)
            | Offset(a, b, _)
            | Distance(a, b, _)
            | And(a, b)
            | Or(a, b)
            | Comma(a, b) => a.has_effects || b.has_effects,
            Conditional(parts) => parts.iter().any(|part| part.has_effects),
            Number(_) | Function(_) | Local(_) | Static(_) | String(_) | Parameter => false,
        };
        Self { kind, ty: ty.into(), span, has_effects }
    }

    pub fn number(&self) -> Option<Number> {
        if let ExprKind::Number(number) = self.kind { Some(number) } else { None }
    }

    pub fn integer(&self) -> Option<i64> {
        if let Some(Number::Integer(value)) = self.number() { Some(value) } else { None }
    }

    pub fn is_constant(&self) -> bool {
        self.number().is_some() || self.constant().is_some()
    }

    pub fn is_lvalue(&self) -> bool {
        use ExprKind::*;
        match &self.kind {
            Member(record, _) | BitField(record, _) => record.is_lvalue(),
            kind => matches!(
                kind,
                Local(_) | Static(_) | String(_) | Dereference(_) | CompoundLiteral(..) | Parameter
            ),
        }
    }

    /// The value of a word, if it is known before the run: a number, or an address plus so many bytes.
    pub fn constant(&self) -> Option<(Option<Anchor>, i32)> {
        match &self.kind {
            _ if !self.ty.is_word() => None,
            ExprKind::Number(_) => Some((None, self.integer()? as i32)),
            ExprKind::AddressOf(place) => place.constant_address(),
            ExprKind::Convert(inner) if self.ty.int().is_none_or(|int| int.size() == 4) => {
                inner.constant()
            }
            ExprKind::Offset(pointer, index, stride) => {
                let (anchor, bytes) = pointer.constant()?;
                Some((anchor, bytes.wrapping_add((index.integer()? as i32).wrapping_mul(*stride))))
            }
            _ => None,
        }
    }

    fn constant_address(&self) -> Option<(Option<Anchor>, i32)> {
        match &self.kind {
            ExprKind::Static(id) => Some((Some(Anchor::Static(*id)), 0)),
            ExprKind::Function(id) => Some((Some(Anchor::Function(*id)), 0)),
            ExprKind::String(bytes) => Some((Some(Anchor::String(bytes.clone())), 0)),
            ExprKind::Dereference(pointer) => pointer.constant(),
            ExprKind::Member(record, offset) => record
                .constant_address()
                .map(|(anchor, bytes)| (anchor, bytes.wrapping_add_unsigned(*offset))),
            _ => None,
        }
    }
}
