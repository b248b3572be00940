//! The checked program: names resolved, every expression typed, every conversion explicit.

use crate::source::{Name, Span};
use crate::types::{Records, Signature, Type};
use cranelift_entity::{PrimaryMap, entity_impl};
use quadc_midend::tac::BinaryOp;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct StaticId(u32);
entity_impl!(StaticId);

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct FunctionId(u32);
entity_impl!(FunctionId);

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct LocalId(u32);
entity_impl!(LocalId);

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct LabelId(u32);
entity_impl!(LabelId);

/// Something that has linkage.
#[derive(Clone, Copy, PartialEq)]
pub enum Entity {
    Static(StaticId),
    Function(FunctionId),
}

#[derive(Default)]
pub struct Program {
    pub records: Records,
    pub statics: PrimaryMap<StaticId, Static>,
    pub functions: PrimaryMap<FunctionId, Function>,
    /// The names that all units share, each with where it was first declared.
    pub externals: FxHashMap<Name, (Entity, Span)>,
    /// Each unit's view of a shared variable, to be compared with its definition.
    pub extern_views: Vec<(StaticId, Type, Span)>,
}

pub struct Static {
    pub name: Name,
    pub definition: Option<StaticDefinition>,
    pub is_address_taken: bool,
    pub first_use: Option<Span>,
}

pub struct StaticDefinition {
    pub ty: Type,
    /// Every value is a constant.
    pub initialiser: Initialiser,
    pub span: Span,
    /// Whether it is the library's, or has no name: left out unless used, and not reported.
    pub is_hidden: bool,
}

pub struct Function {
    pub name: Name,
    pub body: Option<Body>,
    pub first_use: Option<Span>,
}

pub struct Body {
    pub signature: Rc<Signature>,
    /// The parameters come first.
    pub locals: PrimaryMap<LocalId, Local>,
    pub statements: Vec<Stmt>,
    pub span: Span,
    pub closing_brace: Span,
    pub is_inline: bool,
    pub is_library: bool,
}

pub struct Local {
    pub name: Name,
    pub ty: Type,
    pub is_address_taken: bool,
    pub is_register: bool,
}

/// Scalars and whole structures, by their offset in bytes. What they leave out is zero.
pub type Initialiser = BTreeMap<u32, Expr>;

pub enum Stmt {
    Expr(Expr),
    Declare(LocalId, Option<Initialiser>, Span),
    If(Expr, Vec<Stmt>, Vec<Stmt>),
    Loop(Box<Loop>),
    Switch(Box<Switch>),
    Label(LabelId),
    /// Also `break` and `continue`.
    Goto(LabelId, Span),
    Return(Option<Expr>, Span),
}

pub struct Loop {
    pub test: Option<Expr>,
    pub tests_first: bool,
    /// Ends with the label that `continue` goes to, and a `for` loop's step.
    pub body: Vec<Stmt>,
    pub span: Span,
}

pub struct Switch {
    pub value: Expr,
    pub cases: BTreeMap<i32, LabelId>,
    pub otherwise: LabelId,
    pub body: Vec<Stmt>,
}

pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    pub span: Span,
    /// Whether evaluating it may assign or call.
    pub has_effects: bool,
}

pub enum ExprKind {
    /// For a pointer, an address in bytes.
    Integer(i32),
    /// A decimal literal, perhaps negated, that is `long long` in C. It may only be converted to a
    /// narrower type or compared with one, and does not outlive the checker.
    Wide(i64),

    // Lvalues. Where a value is needed, they are read.
    Local(LocalId),
    Static(StaticId),
    String(Rc<[u8]>),
    Dereference(Box<Expr>),
    /// At this offset in bytes. An lvalue only if the record is one.
    Member(Box<Expr>, u32),
    CompoundLiteral(LocalId, Initialiser),

    AddressOf(Box<Expr>),
    Convert(Box<Expr>),
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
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
    /// Inside [`Update::result`].
    OldValue,
    /// Inside [`Update::result`].
    UpdateOperand,
    Call(FunctionId, Vec<Expr>),
}

/// `+=`, `++` and their kin.
pub struct Update {
    pub target: Expr,
    pub operand: Expr,
    pub result: Expr,
    pub yields_old_value: bool,
}

/// What a constant address is the address of.
#[derive(Clone, PartialEq)]
pub enum Anchor {
    Static(StaticId),
    String(Rc<[u8]>),
}

impl Expr {
    pub fn new(kind: ExprKind, ty: impl Into<Type>, span: Span) -> Self {
        use ExprKind::*;
        let has_effects = match &kind {
            Assign(..) | Update(_) | Call(..) | CompoundLiteral(..) => true,
            Dereference(a) | Member(a, _) | AddressOf(a) | Convert(a) => a.has_effects,
            Binary(_, a, b)
            | Offset(a, b, _)
            | Distance(a, b, _)
            | And(a, b)
            | Or(a, b)
            | Comma(a, b) => a.has_effects || b.has_effects,
            Conditional(parts) => parts.iter().any(|part| part.has_effects),
            Integer(_) | Wide(_) | Local(_) | Static(_) | String(_) | OldValue | UpdateOperand => {
                false
            }
        };
        Self { kind, ty: ty.into(), span, has_effects }
    }

    pub fn integer(&self) -> Option<i32> {
        if let ExprKind::Integer(value) = self.kind { Some(value) } else { None }
    }

    pub fn is_lvalue(&self) -> bool {
        use ExprKind::*;
        match &self.kind {
            Member(record, _) => record.is_lvalue(),
            kind => matches!(
                kind,
                Local(_) | Static(_) | String(_) | Dereference(_) | CompoundLiteral(..)
            ),
        }
    }

    /// The value, if it is known before the run: a number, or an address plus so many bytes.
    pub fn constant(&self) -> Option<(Option<Anchor>, i32)> {
        match &self.kind {
            ExprKind::Integer(value) => Some((None, *value)),
            ExprKind::AddressOf(place) => place.constant_address(),
            ExprKind::Convert(inner) if self.ty.int().is_none_or(|int| int.size() == 4) => {
                inner.constant()
            }
            ExprKind::Offset(pointer, index, stride) => {
                let (anchor, bytes) = pointer.constant()?;
                Some((anchor, bytes.wrapping_add(index.integer()?.wrapping_mul(*stride))))
            }
            _ => None,
        }
    }

    fn constant_address(&self) -> Option<(Option<Anchor>, i32)> {
        match &self.kind {
            ExprKind::Static(id) => Some((Some(Anchor::Static(*id)), 0)),
            ExprKind::String(bytes) => Some((Some(Anchor::String(bytes.clone())), 0)),
            ExprKind::Dereference(pointer) => pointer.constant(),
            ExprKind::Member(record, offset) => record
                .constant_address()
                .map(|(anchor, bytes)| (anchor, bytes.wrapping_add_unsigned(*offset))),
            _ => None,
        }
    }
}
