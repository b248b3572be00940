//! An external allocator's answer, from JSON. Whether it is right is the checker's business.

use super::PROTOCOL_VERSION;
use super::request::is_sent;
use anyhow::{Context, Result, anyhow, bail};
use quadc_midend::regalloc::{Allocation, Edit, Location, Log, Problem, Reg, Slot, Step};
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
    #[serde(default)]
    notes: Vec<String>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct StepReply {
    before: Vec<EditReply>,
    uses: Vec<Place>,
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

pub(super) fn read(text: &[u8], problem: &Problem, log: &mut Log) -> Result<Allocation> {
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
    reply.notes.into_iter().for_each(|note| log.note(None, || note));
    let variables = problem.variables().filter(|(_, variable)| is_sent(variable));
    let reader = Reader {
        problem,
        variables: variables.map(|(var, variable)| (&*variable.name, var)).collect(),
    };
    match (reply.registers, reply.steps) {
        (Some(registers), None) => reader.simple(&registers),
        (None, Some(steps)) => reader.full(&steps),
        _ => bail!("its answer must have either `registers` or `steps`"),
    }
}

struct Reader<'a> {
    problem: &'a Problem,
    variables: HashMap<&'a str, Var>,
}

impl Reader<'_> {
    fn variable(&self, name: &str) -> Result<Var> {
        self.variables.get(name).copied().ok_or_else(|| {
            anyhow!("its answer names `{name}`, which is no variable of the function")
        })
    }

    fn simple(&self, answer: &BTreeMap<String, Value>) -> Result<Allocation> {
        let k = self.problem.convention().k();
        let mut registers = HashMap::new();
        for (name, place) in answer {
            let var = self.variable(name)?;
            match place.as_u64().filter(|number| (1..=k as u64).contains(number)) {
                Some(number) => _ = registers.insert(var, Reg::new(number as u8)),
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
            bail!("its answer has {} steps for {} ops", steps.len(), self.problem.ops().len());
        }
        let mut allocation = Allocation::new(self.problem);
        for ((id, _), reply) in self.problem.ops().zip(steps) {
            self.fill(&mut allocation[id], reply)
                .with_context(|| format!("in step {}", id.as_u32()))?;
        }
        allocation.preserve_callee_saved(self.problem);
        Ok(allocation)
    }

    fn fill(&self, step: &mut Step, reply: &StepReply) -> Result<()> {
        step.before = reply.before.iter().map(|edit| self.edit(edit)).collect::<Result<_>>()?;
        step.uses = reply.uses.iter().map(|place| self.location(place)).collect::<Result<_>>()?;
        step.def = reply.def.as_ref().map(|place| self.location(place)).transpose()?;
        step.after = reply.after.iter().map(|edit| self.edit(edit)).collect::<Result<_>>()?;
        Ok(())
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
