//! Which of a database's files make up the program: one that has a `main`, and all that belong to
//! no other program.

use super::entry::{Entry, anchored};
use super::{mains, shortened};
use crate::Options;
use crate::cli::args::DatabaseArgs;
use crate::cli::terminal;
use crate::files;
use crate::source::Unit;
use anyhow::{Result, bail};
use quadc_midend::counted;
use rayon::prelude::*;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// A message names so many files, and counts the rest.
const MOST_NAMED: usize = 20;

/// A C file with one set of flags, which may be in the program.
pub struct Candidate {
    /// From the root.
    file: PathBuf,
    /// The folder that CMake or Meson keeps for the objects of one program or library.
    target: Option<PathBuf>,
    /// Whether the command line names it too.
    is_named: bool,
    unit: Unit,
    /// Why it cannot be compiled as listed.
    fault: Option<anyhow::Error>,
    warnings: Vec<String>,
}

impl Candidate {
    /// All but what `--without` leaves out, and what is not C.
    pub fn all(
        mut entries: Vec<Entry>,
        named: Vec<Unit>,
        args: &DatabaseArgs,
    ) -> Result<Vec<Self>> {
        for path in &args.without {
            let count = entries.len();
            entries.retain(|it| !it.object.iter().chain([&it.file]).any(|own| names(path, own)));
            if entries.len() == count {
                terminal::warn(&format!("--without {} leaves nothing out", path.display()));
            }
        }

        entries.retain(|entry| !entry.is_header());
        let (in_c, others): (Vec<_>, Vec<_>) = entries.into_iter().partition(Entry::is_c);
        if in_c.is_empty() {
            bail!("it lists no C file{}", if args.without.is_empty() { "" } else { " to keep" });
        }
        if !others.is_empty() {
            let files = listed(others.iter().map(|entry| &entry.file));
            terminal::warn(&format!("leaving out what is not C: {files}"));
        }

        // A named file that is listed too is compiled as listed.
        let mut all: Vec<Self> = in_c.into_iter().map(Self::of_entry).collect();
        for unit in named {
            let file = anchored(&unit.path);
            if all.iter().all(|other| other.file != file) {
                all.push(Self::of_named(unit));
            }
            for same in all.iter_mut().filter(|it| it.file == file) {
                same.is_named = true;
            }
        }
        Ok(all)
    }

    fn of_named(unit: Unit) -> Self {
        let file = anchored(&unit.path);
        Self { file, target: None, is_named: true, unit, fault: None, warnings: Vec::new() }
    }

    fn of_entry(Entry { number, file, object, command }: Entry) -> Self {
        let path = shortened(&file);
        let (text, fault) = match files::read_text(&path) {
            Ok(text) => (text, command.fault.map(anyhow::Error::msg)),
            Err(error) => (String::new(), Some(error)),
        };
        let fault = fault.map(|it| it.context(format!("entry {number}, for {}", path.display())));
        let is_target = |it: &&Path| it.extension().is_some_and(|it| it == "dir" || it == "p");
        let target = object.and_then(|it| it.ancestors().find(is_target).map(Path::to_path_buf));
        let unit = Unit { path, text, flags: command.flags };
        Self { file, target, is_named: false, unit, fault, warnings: command.warnings }
    }
}

/// The program's units, in the database's order.
pub fn choose(
    mut all: Vec<Candidate>,
    args: &DatabaseArgs,
    options: &Options,
) -> Result<Vec<Unit>> {
    // Find the programs, and the one that is wanted.
    let mains = find_mains(&all, options);
    let chosen = choose_main(&all, &mains, args)?;
    let own_target = chosen.and_then(|index| all[index].target.clone());

    // Leave out each other `main`, with whatever is built for its program alone.
    let rivals: Vec<usize> = mains.into_iter().filter(|&index| Some(index) != chosen).collect();
    let mut other_targets: Vec<_> = rivals.iter().map(|&index| all[index].target.clone()).collect();
    other_targets.retain(|target| target.is_some() && *target != own_target);
    for &index in rivals.iter().rev() {
        all.remove(index);
    }
    all.retain(|it| it.is_named || !other_targets.contains(&it.target));

    // What is wrong with an entry matters only now that it is in the program.
    let (mut units, mut warnings) = (Vec::new(), BTreeSet::new());
    for candidate in each_once(all, own_target.as_deref()) {
        if let Some(fault) = candidate.fault {
            return Err(fault);
        }
        warnings.extend(candidate.warnings);
        units.push(candidate.unit);
    }
    for warning in warnings {
        terminal::warn(&warning);
    }
    Ok(units)
}

/// As indices, in order.
fn find_mains(all: &[Candidate], options: &Options) -> Vec<usize> {
    let likely: Vec<usize> =
        (0..all.len()).filter(|&index| mains::may_define_main(&all[index].unit)).collect();
    // One alone has no rival, so it need not be compiled to make sure.
    if likely.len() <= 1 {
        return likely;
    }
    likely.into_par_iter().filter(|&index| mains::defines_main(&all[index].unit, options)).collect()
}

/// `None` for a library, which has no `main`.
fn choose_main(all: &[Candidate], mains: &[usize], args: &DatabaseArgs) -> Result<Option<usize>> {
    let files_of = |indices: &[usize]| listed(indices.iter().map(|&index| &all[index].file));
    let those = |test: &dyn Fn(&Candidate) -> bool| -> Vec<usize> {
        mains.iter().copied().filter(|&index| test(&all[index])).collect()
    };

    // The most exact way of asking that fits any of them holds.
    let mut wanted;
    if let Some(first) = args.main.first() {
        wanted = those(&|it| args.main.iter().any(|path| anchored(path) == it.file));
        if wanted.is_empty() {
            wanted = those(&|it| args.main.iter().any(|path| names(path, &it.file)));
        }
        if wanted.is_empty() {
            let others = if mains.is_empty() { "none has".into() } else { files_of(mains) };
            bail!("--main {} is not among its files that have a `main`: {others}", first.display());
        }
    } else {
        wanted = those(&|it| it.is_named);
        if wanted.is_empty() {
            wanted = mains.to_vec();
        }
    }

    // One file may be listed several times.
    if wanted.iter().any(|&index| all[index].file != all[wanted[0]].file) {
        bail!(
            "it holds several programs, whose `main` is in {}\n  choose one, as with --main {}",
            files_of(&wanted),
            shortened(&all[wanted[0]].file).display()
        );
    }
    Ok(wanted.first().copied())
}

/// Of the entries for one file, the one in the program's own target, or else the first.
fn each_once(all: Vec<Candidate>, own_target: Option<&Path>) -> Vec<Candidate> {
    let is_own = |it: &Candidate| own_target.is_some() && it.target.as_deref() == own_target;
    let (mut kept, mut doubtful) = (Vec::<Candidate>::new(), Vec::new());
    for candidate in all {
        let Some(earlier) = kept.iter_mut().find(|it| it.file == candidate.file) else {
            kept.push(candidate);
            continue;
        };
        if is_own(&candidate) && !is_own(earlier) {
            *earlier = candidate;
        } else if !is_own(earlier) && earlier.unit.flags != candidate.unit.flags {
            doubtful.push(candidate.file);
        }
    }
    if !doubtful.is_empty() {
        terminal::warn(&format!(
            "taking the first entry of what is listed again with other flags: {}\n  \
             for a later one, give --without the first one's object file, or its folder",
            listed(doubtful.iter())
        ));
    }
    kept
}

/// Whether a typed path is the file, a folder that holds it, or the end of its path.
fn names(typed: &Path, file: &Path) -> bool {
    file.starts_with(anchored(typed))
        || file.starts_with(files::identity(typed))
        || file.ends_with(typed)
}

/// Each once, with commas between them.
fn listed<'a>(files: impl Iterator<Item = &'a PathBuf>) -> String {
    let all: BTreeSet<String> = files.map(|it| shortened(it).display().to_string()).collect();
    let mut parts: Vec<String> = all.iter().take(MOST_NAMED).cloned().collect();
    if all.len() > MOST_NAMED {
        parts.push(format!("and {}", counted(all.len() - MOST_NAMED, "more file")));
    }
    parts.join(", ")
}
