//! Lays a function's blocks end to end, and joins them with branches.

use crate::Allocated;
use crate::frame::Frame;
use crate::select::{BlockCode, CallSite, Swap, select, statement};
use cranelift_entity::{PrimaryMap, SecondaryMap};
use quadc_midend::regalloc::{LinkPlan, OpId};
use quadc_midend::tac::Block;
use quadc_vm::{FrameArea, Instruction, Register, Statement};

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    /// Empty blocks and jumps to the next instruction are left out.
    Compact,
    /// Every block keeps an instruction of its own, so that a run counts it.
    Profiling,
}

/// An instruction of the machine that runs exactly as often as one of the TAC.
#[derive(Clone, Copy)]
pub struct Probe {
    pub block: Block,
    pub index: usize,
    pub statement: usize,
}

/// One function's code, not yet linked. Statements are numbered from its start.
#[derive(Default)]
pub struct FunctionCode {
    pub(crate) statements: Vec<Statement>,
    pub(crate) calls: Vec<CallSite>,
    pub(crate) frame: Vec<FrameArea>,
    /// The op that each statement was made for.
    pub ops: Vec<OpId>,
    /// In the order of their statements.
    pub swaps: Vec<Swap>,
    /// In [`Mode::Profiling`]: one at the start of each block, and one after each call.
    pub probes: Vec<Probe>,
    /// The loads and stores of the link, outgoing stack arguments, high words of results and the
    /// registers that a `setjmp` has saved, weighted by frequency.
    pub convention_traffic: f64,
}

pub fn generate(input: Allocated, mode: Mode) -> FunctionCode {
    let problem = &input.integers().problem;
    let cfg = problem.cfg();
    let link = LinkPlan::new(problem);
    let frame = Frame::new(input, link.is_saved);
    let mut blocks: PrimaryMap<Block, BlockCode> =
        cfg.blocks().map(|it| select(input, &frame, &link, it)).collect();

    // Where a jump to each block really lands. An empty loop keeps one of its blocks.
    let mut landings = SecondaryMap::<Block, Option<Block>>::new();
    for &block in cfg.reverse_postorder().iter().rev() {
        let is_skipped =
            mode == Mode::Compact && blocks[block].statements.is_empty() && block != Block::ENTRY;
        if let (&[to], true) = (cfg.successors(block), is_skipped) {
            landings[block] = Some(landings[to].unwrap_or(to)).filter(|&to| to != block);
        }
    }
    let landing =
        |block| std::iter::successors(Some(block), |&it| landings[it]).last().unwrap_or(block);
    let order: Vec<Block> = cfg.blocks().filter(|&block| landings[block].is_none()).collect();

    // Each block ends in a branch for its second edge, and a jump for the other unless it falls through.
    let mut code = FunctionCode { frame: frame.areas, ..FunctionCode::default() };
    let mut starts = SecondaryMap::<Block, usize>::new();
    let mut branches = Vec::new();
    for (place, &block) in order.iter().enumerate() {
        starts[block] = code.statements.len();
        let conditional = blocks[block].branch.take();
        code.append(block, std::mem::take(&mut blocks[block]), input, mode);
        let last = problem.last_op(block);
        let mut branch = |instruction: Instruction, to: Block| {
            branches.push((code.statements.len(), to));
            code.statements.push(statement(input, last, instruction));
            code.ops.push(last);
        };
        if let Some(conditional) = conditional {
            branch(conditional, landing(cfg.successors(block)[1]));
        }
        let onward = cfg.successors(block).first().map(|&to| landing(to));
        if let Some(to) =
            onward.filter(|to| mode == Mode::Profiling || order.get(place + 1) != Some(to))
        {
            branch(Instruction::BranchIfZero(Register::ZERO, 0), to);
        }
    }
    for (from, to) in branches {
        aim(&mut code.statements, from, starts[to]);
    }
    code
}

/// Makes the branch or call at `from` go to `to`.
pub(crate) fn aim(statements: &mut [Statement], from: usize, to: usize) {
    if let Some(offset) = statements[from].instruction.offset_mut() {
        *offset = to as i32 - from as i32;
    }
}

impl FunctionCode {
    fn append(&mut self, block: Block, mut more: BlockCode, input: Allocated, mode: Mode) {
        let start = self.statements.len();
        if mode == Mode::Profiling {
            self.probes.push(Probe { block, index: 0, statement: start });
        }
        for call in more.calls {
            let statement = start + call.statement;
            self.calls.push(CallSite { statement, ..call });
            // A call may not return, so what follows it is counted apart.
            if mode == Mode::Profiling && call.index + 1 < input.function.blocks[block].len() {
                self.probes.push(Probe { block, index: call.index + 1, statement: statement + 1 });
            }
        }
        for swap in more.swaps {
            self.swaps.push(Swap { statement: start + swap.statement, ..swap });
        }
        self.statements.append(&mut more.statements);
        self.ops.append(&mut more.ops);
        self.convention_traffic += more.convention_traffic;
    }
}
