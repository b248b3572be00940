//! The numbers and tables of the lecture on liveness and colouring.

use crate::support::{Scratch, options, quadc, run};
use quadc::OptLevel::{self, O0, O2};
use quadc::Program;
use rstest::rstest;

const INPUTS: &str = "--set x=2 --set y=3 --set z=5 --format json";

#[test]
fn products_takes_three_loads_five_quads_and_a_store_and_its_listing_counts_the_same() {
    let flags = "programs/products.c -O0 -k 4 --alloc color";
    let direct = quadc(&format!("run {flags} {INPUTS}")).json();
    assert_eq!([&direct["statics"]["res"], &direct["loads"], &direct["stores"]], [31, 3, 1]);
    let listing = quadc(&format!("compile {flags}")).stdout;
    assert_eq!(listing.matches("Quad(").count(), 5);
    assert!(listing.contains("// xy = x * y;"));
    let scratch = Scratch::new();
    let mut saved = quadc(&format!("run {} {INPUTS}", scratch.file("saved.quad", listing))).json();
    saved["settings"] = direct["settings"].clone();
    assert_eq!(saved, direct);
}

#[test]
fn the_lectures_listing_runs_as_pasted() {
    let result =
        quadc("run programs/lecture/products.quad --set xAddr=2,yAddr=3,zAddr=5 --format json")
            .json();
    assert_eq!(
        [&result["statics"]["rAddr"], &result["loads"], &result["stores"], &result["instructions"]],
        [31, 3, 1, 9]
    );
}

/// The least traffics are from an exhaustive search: in source order, and in the best order.
#[rstest]
#[case(O0, "color", [11, 6, 4])]
#[case(O0, "horwitz", [11, 6, 4])]
#[case(O0, "optimal", [11, 6, 4])]
#[case(O2, "mincut", [9, 5, 4])]
fn products_costs_the_least_possible(
    #[case] level: OptLevel,
    #[case] allocator: &str,
    #[case] least: [u64; 3],
) {
    let program = Program::load(&["programs/products.c"], &options(level, 0)).unwrap();
    assert_eq!([2, 3, 4].map(|k| run(&program, allocator, k).counts.traffic), least);
}

#[rstest]
fn coalescing_removes_the_copy(#[values("straight", "loops")] example: &str) {
    let flags = format!("programs/coalesce-{example}.c -O0 --alloc color");
    assert!(quadc(&format!("compile {flags} --emit tac")).stdout.contains("  j = i\n"));
    let explanation = quadc(&format!("explain {flags}")).stdout;
    assert!(
        explanation.contains("coalesce j into i") || explanation.contains("coalesce i into j"),
        "{explanation}"
    );
    assert!(!quadc(&format!("compile {flags}")).stdout.contains("int j = i;"));
}

#[rstest]
#[case("products", "|x|x y|x xy y|x xy y z|x xy yz z|xy xz yz|res1 xz|")]
#[case("products-reordered", "|x|x y|x xy y|x xy y z|x xy yz z|res1 x z|res1 xz|")]
#[case("products-spilled", "|x|x y|x xy y|x y|x y z|x yz z|xz yz|xy1 xz yz|res1 xz|")]
#[case("coalesce", "b s|b i s|b i s|b i s|b j s|j|")]
fn the_tables_have_the_lectures_live_sets(#[case] table: &str, #[case] expected: &str) {
    let explanation = quadc(&format!("explain programs/lecture/{table}.tac --format json")).json();
    // `s + j + b` is two instructions, and the lecture shows no return.
    let is_shown = |line: &&serde_json::Value| {
        !line["code"].as_str().unwrap().starts_with(['%']) && line["code"] != "return"
    };
    let sets = explanation["code"].as_array().unwrap().iter().filter(is_shown).map(|line| {
        let mut names: Vec<&str> =
            line["live"].as_array().unwrap().iter().map(|name| name.as_str().unwrap()).collect();
        names.sort_unstable();
        names.join(" ")
    });
    assert_eq!(sets.collect::<Vec<_>>().join("|"), expected);
}
