//! The TAC between the shared passes, for `compile --after`.

use crate::cli::Usage;
use crate::program::Program;
use crate::suggest::did_you_mean;
use anyhow::{Result, bail};
use quadc_midend::passes::watch_passes;
use quadc_midend::tac::{Module, NameSet};

/// `module` is the program's before any pass. A pass that runs again is `reuse.1`, `reuse.2` and so on.
pub fn tac_after(wanted: &str, mut module: Module, program: &Program, k: usize) -> Result<String> {
    let (mut taken, mut names) = (NameSet::default(), Vec::new());
    let (mut text, mut last_shown) = (String::new(), String::new());
    let mut watcher = |pass: &str, module: &Module| {
        let name = taken.claim(pass);
        if *name == *wanted {
            text = module.to_string();
        } else if wanted == "all" {
            let tac = module.to_string();
            if tac == last_shown {
                text += &format!("// after {name}: no change\n");
            } else {
                text += &format!("// after {name}\n{tac}\n");
                last_shown = tac;
            }
        }
        names.push(name);
    };
    watcher("input", &module);
    let conventions = program.options.conventions(k)?;
    watch_passes(&mut module, program.level, conventions, program.start()?, &mut watcher);

    if text.is_empty() {
        bail!(Usage(format!(
            "there is no pass `{wanted}` at -O{}{}\n  there are {}",
            program.level as u8,
            did_you_mean(wanted, names.iter().map(|name| &**name)),
            names.join(", ")
        )));
    }
    Ok(text)
}
