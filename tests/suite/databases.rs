//! `compile_commands.json` as the files and flags of a program.

use crate::support::{Finished, QUADC, Scratch, finish};
use rstest::rstest;
use serde_json::{Value, json};
use std::fs;
use std::process::Command;

/// Some sources, and a database in `build`.
struct Project(Scratch);

impl Project {
    fn new(files: &[(&str, &str)]) -> Self {
        let scratch = Scratch::new();
        for (name, text) in files {
            scratch.file(name, text);
        }
        Self(scratch)
    }

    /// Each command runs in the project's folder, and its last word is its file.
    fn with_commands(self, commands: &[&str]) -> Self {
        let entry = |command: &&str| {
            let file = command.rsplit(' ').next();
            json!({ "directory": self.0.path(""), "file": file, "command": command })
        };
        let entries: Value = commands.iter().map(entry).collect();
        self.with_database(entries)
    }

    fn with_database(self, entries: impl ToString) -> Self {
        self.0.file("build/compile_commands.json", entries.to_string());
        self
    }

    /// Runs quadc in the project's folder. `DB` stands for the database.
    fn quadc(&self, args: &str) -> Finished {
        let words = shlex::split(&args.replace("DB", "build/compile_commands.json")).unwrap();
        finish(Command::new(QUADC).current_dir(self.0.path("")).args(words), b"")
    }
}

const CALLER: (&str, &str) = ("main.c", "int part(void); int main(void) { return part(); }");
const PART: (&str, &str) = ("part.c", "int part(void) { return N; }");

#[test]
fn each_unit_has_its_own_folder_and_flags() {
    let project = Project::new(&[
        (
            "app/main.c",
            "#include <n.h>\nint part(void); int main(void) { puts(WORD); return N + part(); }",
        ),
        ("app/inc/n.h", "#define N 1"),
        (
            "lib/part.c",
            "#include <n.h>\n#ifdef WORD\n#error\n#endif\nint part(void) { return N * M; }",
        ),
        ("lib/inc/n.h", "#define N 10"),
    ]);
    let entries = json!([
        {
            "directory": project.0.path("app"),
            "file": "main.c",
            "command": r#"cc -O2 -Wall -march=native -Iinc "-DWORD=\"two words\"" -MF -Dmain -c main.c"#,
        },
        // A folder that does not start at the root starts beside the database.
        {
            "directory": "../lib",
            "file": project.0.path("lib/part.c"),
            "arguments": ["ccache", "gcc", "-I", "inc", "-D", "M=4", "-o", "part.o", "-c", "part.c"],
        },
    ]);
    let project = project.with_database(entries);
    let result = project.quadc("run DB");
    assert_eq!((result.status, &*result.stdout), (41, "two words\n"), "{result:?}");
}

#[rstest]
#[case("-Ia -Ib", 11)]
#[case("-isystem a -Ib", 22)]
#[case("-Ia -isystem a -Ib", 22)]
#[case("-idirafter a -isystemb", 22)]
#[case("-Ia -iquote b", 12)]
#[case("-Ia -DEXTRA=50", 61)]
#[case("-Ia -DEXTRA=50 -UEXTRA", 11)]
#[case("-Ia -UEXTRA -DEXTRA", 12)]
#[case("-Ia -include extra.h", 111)]
#[case("-Ia -Wp,-DEXTRA=20", 31)]
#[case("@flags.rsp", 52)]
#[case("-Ia -I/usr/include", 11)]
fn flags_mean_what_they_do_to_gcc(#[case] flags: &str, #[case] expected: i32) {
    let main = r#"#include <stdio.h>
        #ifndef EXTRA
        #define EXTRA 0
        #endif
        int angled =
        #include <n.h>
        , quoted =
        #include "n.h"
        ;
        int main(void) { return EXTRA + 10 * angled + quoted; }"#;
    let project = Project::new(&[
        ("main.c", main),
        ("a/n.h", "1"),
        ("b/n.h", "2"),
        ("extra.h", "#define EXTRA 100"),
        ("flags.rsp", "-Ib\n'-DEXTRA=10 + 20'"),
    ]);
    let result = project.with_commands(&[&format!("cc {flags} -c main.c")]).quadc("run DB");
    assert_eq!(result.status, expected, "{result:?}");
}

fn two_files() -> Project {
    Project::new(&[CALLER, PART]).with_commands(&["cc main.c", "cc -DN=7 part.c"])
}

#[test]
fn every_command_takes_one() {
    let project = two_files();
    assert!(project.quadc("compile DB --emit tac").stdout.contains("return 7"));
    assert!(project.quadc("compile DB --after input").stdout.contains("return 7"));
    assert!(project.quadc("explain DB -f part").stdout.contains("return 7"));
    assert_eq!(project.quadc("diff DB -k 2,3 --format json").json()["a"]["k"], 2);
    let compared = project.quadc("compare DB --alloc color --format json").json();
    assert_eq!(compared["rows"][0]["exit_code"], 7);
    assert_eq!(compared["rows"][0]["program"], "build/compile_commands.json");
    let groups =
        json!([{"flags": [], "files": ["main.c"]}, {"flags": ["-DN=7"], "files": ["part.c"]}]);
    assert_eq!(compared["settings"]["compile_commands"], groups);
    assert_eq!(project.quadc("report DB -k 4 --alloc color -o page.html").status, 0);
    assert!(fs::read_to_string(project.0.path("page.html")).unwrap().contains("compile_commands"));
    project.quadc("serve DB").fails_with(1, &["quadc report build/compile_commands.json"]);
}

#[test]
fn the_command_line_adds_files_and_overrules_flags() {
    assert_eq!(two_files().quadc("run DB -DN=9").status, 9);
    let project = Project::new(&[CALLER, PART]).with_commands(&["cc -DN=7 part.c"]);
    assert_eq!(project.quadc("run DB main.c").status, 7);
}

#[test]
fn no_output_replaces_it() {
    let project = two_files();
    for command in ["compile", "report"] {
        project.quadc(&format!("{command} DB -o DB")).fails_with(1, &["which is an input"]);
    }
}

#[test]
fn a_file_that_is_listed_twice_is_compiled_once() {
    let with = |second| {
        Project::new(&[CALLER, PART]).with_commands(&[
            "cc main.c",
            "cc -DN=7 -o static/part.o part.c",
            second,
        ])
    };
    let alike = with("cc -fPIC -DN=7 -o shared/part.o ./part.c").quadc("run DB");
    assert!(alike.status == 7 && !alike.stderr.contains("warning"), "{alike:?}");

    let project = with("cc -DN=8 -o shared/part.o part.c");
    project.quadc("run DB").fails_with(7, &["taking the first entry", "part.c", "--without"]);
    assert_eq!(project.quadc("run DB --without static").status, 8);
}

#[test]
fn what_is_not_c_is_left_out_with_a_warning() {
    let commands =
        ["cc main.c", "cc -DN=7 part.c", "c++ gui.cpp", "cc start.S", "g++ old.c", "cc part.h"];
    let result = Project::new(&[CALLER, PART]).with_commands(&commands).quadc("run DB");
    result.fails_with(7, &["leaving out what is not C: gui.cpp, old.c, start.S\n"]);
}

#[test]
fn a_flag_that_changes_the_language_gets_a_warning() {
    let with = |flags| {
        let command = format!("cc -DN=7 {flags} part.c");
        Project::new(&[CALLER, PART]).with_commands(&["cc main.c", &command]).quadc("run DB")
    };
    with("-funsigned-char")
        .fails_with(7, &["ignoring `-funsigned-char`: in quadc, `char` is signed"]);
    assert!(!with("-funsigned-char -fsigned-char").stderr.contains("warning"));
}

#[test]
fn of_several_programs_one_must_be_chosen() {
    let test = ("tests/check.c", "int part(void);\nint\nmain(void) { return part() + 1; }");
    let project = Project::new(&[CALLER, PART, test]).with_commands(&[
        "cc main.c",
        "cc -DN=7 part.c",
        "cc tests/check.c",
    ]);
    project.quadc("run DB").fails_with(125, &["main.c, tests/check.c", "--main main.c"]);
    assert_eq!(project.quadc("run DB --main main.c").status, 7);
    assert_eq!(project.quadc("run DB --main check.c").status, 8);
    assert_eq!(project.quadc("run DB tests/check.c").status, 8);
    assert_eq!(project.quadc("run DB --without tests").status, 7);
    project.quadc("run DB --main part.c").fails_with(125, &["not among", "main.c, tests/check.c"]);
    project.quadc("run main.c --main main.c").fails_with(2, &["compile_commands.json"]);
}

#[test]
fn a_main_that_is_not_compiled_makes_no_program() {
    let part = "int base(void); int part(void) { return base(); }\n\
                #ifdef TEST\nint main(void) { return 1; }\n#endif";
    let project =
        Project::new(&[CALLER, ("part.c", part), ("base.c", "int base(void) { return 7; }")])
            .with_commands(&["cc main.c", "cc part.c", "cc base.c"]);
    let result = project.quadc("run DB");
    assert_eq!(result.status, 7, "{result:?}");
}

#[test]
fn a_program_of_cmakes_takes_the_files_of_its_own_target() {
    let project = Project::new(&[CALLER, PART, ("two.c", CALLER.1), ("mock.c", PART.1)])
        .with_commands(&[
            "cc -o CMakeFiles/one.dir/main.c.o main.c",
            "cc -DN=1 -o CMakeFiles/one.dir/part.c.o part.c",
            "cc -o CMakeFiles/two.dir/two.c.o two.c",
            "cc -DN=2 -o CMakeFiles/two.dir/mock.c.o mock.c",
        ]);
    assert_eq!(project.quadc("run DB --main main.c").status, 1);
    assert_eq!(project.quadc("run DB --main two.c").status, 2);
}

#[test]
fn files_that_clash_can_be_left_out() {
    let project = Project::new(&[CALLER, PART, ("mock.c", PART.1)]).with_commands(&[
        "cc main.c",
        "cc -DN=1 part.c",
        "cc -DN=2 mock.c",
    ]);
    project.quadc("run DB").fails_with(125, &["defined twice", "--without PATH"]);
    assert_eq!(project.quadc("run DB --without part.c").status, 2);
    project
        .quadc("run DB --without mock.c --without x.c")
        .fails_with(1, &["x.c leaves nothing out"]);
}

#[rstest]
#[case("[{", &["is not a compilation database", "line 1"])]
#[case(r#"{"rows": []}"#, &["is not a compilation database"])]
#[case("[]", &["lists no C file"])]
#[case(r#"[{"file": "main.c", "command": "cc"}]"#, &["missing field `directory`"])]
#[case(r#"[{"directory": "..", "file": "main.c"}]"#, &["entry 1, for main.c", "neither"])]
#[case(r#"[{"directory": "..", "file": "main.c", "command": "cc '"}]"#, &["entry 1", "quote"])]
#[case(r#"[{"directory": "..", "file": "main.c", "command": "cc -I"}]"#, &["`-I` lacks its value"])]
#[case(r#"[{"directory": "..", "file": "main.c", "command": "cc @no"}]"#, &["cannot read", "no"])]
#[case(r#"[{"directory": "..", "file": "main.c", "command": "cl.exe /c"}]"#, &["not of cl.exe"])]
#[case(r#"[{"directory": "..", "file": "gone.c", "command": "cc"}]"#, &["entry 1", "read gone.c"])]
fn a_fault_is_named_with_its_place(#[case] database: &str, #[case] fragments: &[&str]) {
    let result = Project::new(&[CALLER]).with_database(database).quadc("compile DB");
    result.fails_with(1, fragments);
    result.fails_with(1, &["build/compile_commands.json"]);
}
