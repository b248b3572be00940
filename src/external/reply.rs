//! An external allocator's answer, from JSON. Whether it is right is the checker's business.

use super::PROTOCOL_VERSION;
use anyhow::{Context, Result, anyhow, bail};
use quadc_midend::counted;
use quadc_midend::regalloc::{
    Allocation, Edit, Location, Log, Op, OpKind, Problem, Reg, Slot, Step,
};
use quadc_midend::tac::Var;
use serde::Deserialize;
use serde_json::Value;
use std::collections::{BTreeMap, HashMap};

/// How many characters of a malformed answer its error quotes.
const ANSWER_SHOWN: usize = 40;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with `registers` or `steps`")]
struct Reply {
    protocol: Option<u32>,
    registers: Option<BTreeMap<String, Value>>,
    steps: Option<Vec<StepReply>>,
    /// Whether the steps save and restore the callee-saved registers themselves.
    #[serde(default)]
    preserves_callee_saved: bool,
    #[serde(default)]
    notes: Vec<String>,
    #[serde(default)]
    persistent: bool,
}

pub(super) struct Answer {
    pub allocation: Allocation,
    /// Whether the command offers to answer many requests.
    pub is_persistent: bool,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct StepReply {
    before: Vec<EditReply>,
    uses: Vec<Place>,
    /// At a leave, where each entry value is.
    restores: Option<Vec<Place>>,
    def: Option<Place>,
    after: Vec<EditReply>,
}

#[derive(Deserialize)]
#[serde(
    untagged,
    expecting = "an edit must be {\"from\": PLACE, \"to\": PLACE} or {\"swap\": [REGISTER, REGISTER]}"
)]
enum EditReply {
    Move { from: Place, to: Place },
    Swap { swap: [u8; 2] },
}

#[derive(Deserialize)]
#[serde(
    untagged,
    expecting = "a place must be a register's number, {\"memory\": VARIABLE} or {\"slot\": NUMBER}"
)]
enum Place {
    Register(u8),
    Memory { memory: String },
    Slot { slot: u32 },
}

pub(super) fn read(text: &[u8], problem: &Problem, log: &mut Log) -> Result<Answer> {
    let reply: Reply = serde_json::from_slice(text).map_err(|error| {
        if error.is_data() {
            return anyhow!("its JSON does not follow the protocol: {error}");
        }
        let start: String = String::from_utf8_lossy(text).chars().take(ANSWER_SHOWN).collect();
        anyhow!("its answer is malformed JSON: {error}; it starts {start:?}")
    })?;
    if let Some(version) = reply.protocol.filter(|&version| version != PROTOCOL_VERSION) {
        bail!("it answered in protocol {version}, not {PROTOCOL_VERSION}");
    }
    if reply.persistent && text.trim_ascii().contains(&b'\n') {
        bail!("an answer that is `persistent` must be one line");
    }
    for note in reply.notes {
        log.note(None, || note);
    }
    let preserves_callee_saved = reply.preserves_callee_saved;
    let variables = problem.variables();
    let reader = Reader {
        problem,
        preserves_callee_saved,
        variables: variables.map(|(var, variable)| (&*variable.name, var)).collect(),
    };
    let allocation = match (reply.registers, reply.steps) {
        (Some(_), None) if preserves_callee_saved => {
            bail!("only an answer with `steps` can preserve the callee-saved registers itself")
        }
        (Some(registers), None) => reader.simple(&registers),
        (None, Some(steps)) => reader.full(&steps),
        _ => bail!("its answer must have either `registers` or `steps`"),
    }?;
    Ok(Answer { allocation, is_persistent: reply.persistent })
}

struct Reader<'a> {
    problem: &'a Problem,
    preserves_callee_saved: bool,
    variables: HashMap<&'a str, Var>,
}

impl Reader<'_> {
    fn variable(&self, name: &str) -> Result<Var> {
        let Some(&var) = self.variables.get(name) else {
            bail!("its answer names `{name}`, which is no variable of the function");
        };
        if self.problem.variable(var).is_entry_value() && !self.preserves_callee_saved {
            bail!(
                "its answer names the entry value `{name}`, which needs `preserves_callee_saved`"
            );
        }
        Ok(var)
    }

    fn simple(&self, answer: &BTreeMap<String, Value>) -> Result<Allocation> {
        let k = self.problem.convention().k();
        let mut registers = HashMap::new();
        for (name, place) in answer {
            let var = self.variable(name)?;
            match place.as_u64().filter(|number| (1..=k as u64).contains(number)) {
                Some(number) => {
                    registers.insert(var, Reg::new(number as u8));
                }
                None if place.is_null() || place == "memory" => {}
                None => bail!(
                    "its answer puts `{name}` in {place}, which is neither \"memory\" nor a register from 1 to {k}"
                ),
            }
        }
        Ok(Allocation::from_registers(self.problem, |var| registers.get(&var).copied()))
    }

    fn full(&self, steps: &[StepReply]) -> Result<Allocation> {
        if steps.len() != self.problem.ops().len() {
            let ops = counted(self.problem.ops().len(), "op");
            bail!("its answer has {} for {ops}", counted(steps.len(), "step"));
        }
        let mut allocation = Allocation::new(self.problem);
        for ((id, op), reply) in self.problem.ops().zip(steps) {
            self.fill(&mut allocation[id], op, reply)
                .with_context(|| format!("in step {}", id.as_u32()))?;
        }
        if !self.preserves_callee_saved {
            allocation.preserve_callee_saved(self.problem);
        }
        Ok(allocation)
    }

    fn fill(&self, step: &mut Step, op: &Op, reply: &StepReply) -> Result<()> {
        step.before = reply.before.iter().map(|edit| self.edit(edit)).collect::<Result<_>>()?;
        step.uses = reply.uses.iter().map(|place| self.location(place)).collect::<Result<_>>()?;
        step.uses.extend(self.restored_from(op, reply)?);
        step.def = reply.def.as_ref().map(|place| self.location(place)).transpose()?;
        step.after = reply.after.iter().map(|edit| self.edit(edit)).collect::<Result<_>>()?;
        Ok(())
    }

    /// The places of the entry values, which a leave uses after its own operands.
    fn restored_from(&self, op: &Op, reply: &StepReply) -> Result<Vec<Location>> {
        let registers = self.problem.convention().callee_saved();
        match (&reply.restores, self.preserves_callee_saved && op.kind == OpKind::Leave) {
            (None, false) => Ok(Vec::new()),
            (None, true) => Ok(registers.map(Location::from).collect()),
            (Some(_), false) => {
                bail!("`restores` is only for a leave, in an answer with `preserves_callee_saved`")
            }
            (Some(places), true) if places.len() != registers.len() => {
                bail!("`restores` needs one place for each callee-saved register")
            }
            (Some(places), true) => places.iter().map(|place| self.location(place)).collect(),
        }
    }

    fn edit(&self, edit: &EditReply) -> Result<Edit> {
        Ok(match edit {
            EditReply::Move { from, to } => Edit::copy(self.location(from)?, self.location(to)?),
            EditReply::Swap { swap: [a, b] } => Edit::Swap(Reg::new(*a), Reg::new(*b)),
        })
    }

    fn location(&self, place: &Place) -> Result<Location> {
        Ok(match *place {
            Place::Register(number) => Reg::new(number).into(),
            Place::Memory { ref memory } => self.problem.variable(self.variable(memory)?).memory,
            // The variables' own slots have the lowest numbers.
            Place::Slot { slot: slot @ ..=0x3fff_ffff } => {
                Location::Slot(Slot::from_u32(self.problem.variables().len() as u32 + slot))
            }
            Place::Slot { slot } => bail!("slot {slot} is over the limit of 2^30"),
        })
    }
}
