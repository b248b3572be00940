//! Reads the command line, with allowance for what people are used to typing at `cc`.

use super::Cli;
use clap::error::ErrorKind;
use clap::{ArgMatches, CommandFactory};
use std::ffi::OsString;
use std::path::Path;

/// Whether it asks for what quadc does anyway: warn, keep lines, have one dialect and its library,
/// or write assembly.
fn is_needless(word: &OsString) -> bool {
    let word = word.to_str().unwrap_or_default();
    let is_debug =
        word.strip_prefix("-g").is_some_and(|it| ["", "0", "1", "2", "3", "gdb"].contains(&it));
    is_debug
        || ["-W", "-std=", "-pedantic"].iter().any(|prefix| word.starts_with(prefix))
        || ["-ansi", "-lm", "-lc", "-S", "-c"].contains(&word)
}

/// Ends the process if the arguments are wrong.
pub fn parse_arguments() -> ArgMatches {
    let mut words: Vec<OsString> = std::env::args_os().collect();
    let end_of_flags = words.iter().position(|word| word == "--").unwrap_or(words.len());
    let wants_assembly = words[..end_of_flags].iter().any(|word| word == "-S");
    let for_the_program = words.split_off(end_of_flags);
    words.retain(|word| !is_needless(word));
    words.extend(for_the_program);
    suggest_a_command(&words, if wants_assembly { "compile" } else { "run" });
    end_flags(&mut words);
    Cli::command().get_matches_from(words)
}

/// `quadc x.c` lacks its command.
fn suggest_a_command(words: &[OsString], for_code: &str) {
    let words: Vec<_> = words.iter().skip(1).map(|word| word.to_string_lossy()).collect();
    let is_command = |word: &str| word == "help" || Cli::command().find_subcommand(word).is_some();
    if words.first().is_none_or(|first| is_command(first)) {
        return;
    }
    let suited = |word: &str| match Path::new(word).extension()?.to_str()? {
        "c" | "tac" | "quad" | "json" => Some(for_code),
        "graph" | "col" => Some("explain"),
        _ => None,
    };
    if let Some(command) = words.iter().find_map(|word| suited(word)) {
        let rest: Vec<_> = words.iter().filter(|word| !is_command(word)).map(|it| &**it).collect();
        let command = words.iter().find(|word| is_command(word)).map_or(command, |it| it);
        let message = format!(
            "a command must come first; did you mean `quadc {command} {}`?",
            rest.join(" ")
        );
        Cli::command().error(ErrorKind::InvalidSubcommand, message).exit();
    }
}

/// What follows `--` is for the program. But if no file comes before it, it only ends the flags.
fn end_flags(words: &mut Vec<OsString>) {
    let lacks_files = |error: clap::Error| error.kind() == ErrorKind::MissingRequiredArgument;
    if let Some(dashes) = words.iter().position(|word| word == "--")
        && Cli::command().try_get_matches_from(&*words).is_err_and(lacks_files)
    {
        words.remove(dashes);
        for file in words[dashes..].iter_mut().filter(|it| it.as_encoded_bytes().starts_with(b"-"))
        {
            *file = Path::new(".").join(&file).into();
        }
    }
}
