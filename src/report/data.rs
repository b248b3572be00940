//! What the report shows of one program. `scripts/types.d.ts` describes it from the other side.
//!
//! There are very many of the small structs, so they go out as arrays, without their keys.

use serde::Serialize;
use serde_tuple::Serialize_tuple;
use std::collections::BTreeMap;

#[derive(Serialize)]
pub struct ProgramPage {
    pub name: String,
    pub level: String,
    pub(super) files: Vec<File>,
    pub(super) runs: Vec<Run>,
    /// The TAC of the functions that have code, for each K that has.
    pub(super) functions: BTreeMap<usize, Vec<TacFunction>>,
    /// The distinct instructions, which runs refer to by number.
    pub(super) instructions: Vec<String>,
}

#[derive(Serialize)]
pub(super) struct File {
    pub name: String,
    pub lines: Vec<SourceLine>,
}

#[derive(Serialize_tuple)]
pub(super) struct SourceLine {
    pub line: u32,
    pub text: String,
}

#[derive(Serialize)]
pub(super) struct TacFunction {
    pub name: String,
    /// What its registers' names start with.
    pub letter: char,
    /// How many of those there are.
    pub k: usize,
    pub variables: Vec<String>,
    pub ops: Vec<TacOp>,
}

#[derive(Serialize_tuple)]
pub(super) struct TacOp {
    pub text: String,
    pub file: u32,
    pub line: u32,
    pub block: u32,
    /// How many variables are live after it.
    pub live: usize,
}

#[derive(Serialize)]
pub(super) struct Run {
    pub allocator: String,
    pub k: usize,
    pub lines: Vec<LineTraffic>,
    pub functions: Vec<FunctionRun>,
}

#[derive(Serialize_tuple)]
pub(super) struct LineTraffic {
    pub file: u32,
    pub line: u32,
    pub traffic: u64,
    pub allocator_traffic: u64,
}

#[derive(Serialize)]
pub(super) struct FunctionRun {
    pub code: Vec<Statement>,
    pub ranges: Vec<Stay>,
    pub colouring: Option<Vec<ColouringStep>>,
    /// The texts that `code` refers to, until the page has them in its own list.
    #[serde(skip)]
    pub instructions: Vec<String>,
}

#[derive(Serialize_tuple)]
pub(super) struct Statement {
    /// An index into the instructions.
    pub instruction: usize,
    pub op: u32,
    /// Its kind of traffic, counting from 1; or 0 for none.
    pub kind: usize,
    pub executions: u64,
}

/// A variable is in one place after each of these ops.
#[derive(Serialize_tuple)]
pub(super) struct Stay {
    pub variable: u32,
    /// 0 for memory.
    pub register: u8,
    pub first_op: u32,
    pub last_op: u32,
}

#[derive(Serialize_tuple)]
pub(super) struct ColouringStep {
    pub kind: &'static str,
    pub text: String,
    /// The graph, or the nodes that the step concerns.
    pub detail: serde_json::Value,
}
