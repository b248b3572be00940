//! The float registers, beside the integer ones.

use crate::support::{Scratch, quadc};
use rstest::rstest;
use serde_json::Value;

fn allocator_traffic(counts: &Value, class: &str) -> u64 {
    let of_kind = |kind: &str| &counts["by_class"][class][kind];
    let accesses = ["static", "spill", "call"]
        .into_iter()
        .flat_map(|it| [&of_kind(it)["loads"], &of_kind(it)["stores"]]);
    accesses.map(|count| count.as_u64().unwrap()).sum()
}

#[test]
fn each_class_depends_on_its_own_registers_alone() {
    let run = |k, f| {
        let counts = quadc(&format!(
            "run programs/fft.c --alloc optimal -k {k} --float-registers {f} --format json"
        ))
        .json();
        let traffic = ["integer", "float"].map(|class| allocator_traffic(&counts, class));
        assert_eq!(counts["predicted"], traffic[0] + traffic[1]);
        traffic
    };
    let ([few_integers, few_floats], [many_integers, many_floats]) = (run(4, 3), run(12, 12));
    assert_eq!(run(4, 12), [few_integers, many_floats]);
    assert!(many_integers < few_integers && many_floats < few_floats);
}

/// The lecture's products, in floats, cost what they do in integers: 4 with four registers, and 6
/// with three.
#[rstest]
#[case(4, 4)]
#[case(3, 6)]
fn the_lecture_holds_for_floats(#[case] registers: usize, #[case] traffic: u64) {
    let scratch = Scratch::new();
    let source = std::fs::read_to_string("programs/products.c").unwrap().replace("int ", "double ");
    let path = scratch.file("products.c", source);
    let flags = format!("-O0 -k 2 --float-registers {registers} --alloc color --set x=2,y=3,z=5");
    let run = quadc(&format!("run {path} {flags} --format json")).json();
    assert_eq!(
        (allocator_traffic(&run, "float"), &run["float_statics"]["res"]),
        (traffic, &31.0.into())
    );

    let explained = quadc(&format!("explain {path} {flags}")).stdout;
    assert!(
        explained.contains("Liveness in f (floats)") && explained.contains("x:f"),
        "{explained}"
    );
    assert!(explained.contains("select x: f"), "{explained}");
    assert_eq!(explained.contains("store xy"), registers == 3, "{explained}");
}

#[test]
fn diff_tells_the_classes_apart() {
    let diff =
        quadc("diff programs/fft.c -k 4,8 --float-registers 5 --alloc optimal --format json")
            .json();
    let [integer, float] = [0, 1].map(|index| &diff["by_class"][index]);
    assert_eq!((&float["class"], &float["difference"]), (&"float".into(), &0.into()));
    assert_eq!(integer["difference"], diff["difference"]);
}

#[test]
fn a_64_bit_variable_is_set_and_reported_whole() {
    let scratch = Scratch::new();
    let path = scratch.file("wide.c", "long long total; void add(long long n) { total += n; }");
    let run =
        quadc(&format!("run {path} --set total=-5000000000,n=12000000000 --format json")).json();
    assert_eq!(run["statics"], serde_json::json!({ "total": 7_000_000_000i64 }));
}

#[rstest]
#[case("tac", "x = 1.5\nreturn x", "`x` must be of class float")]
#[case("tac", "float x\nx = 1.5\ny = x + 1", "`x` must be of class integer")]
#[case("tac", "x = @high()", "must follow a call")]
#[case("quad", "Move(Register(1), Float(1))", "an integer where it needs a float")]
#[case("quad", "Quad(Float(1), FLt, Float(1), Real(0.5))", "an integer where it needs a float")]
fn mixing_the_classes_is_an_error(
    #[case] extension: &str,
    #[case] text: &str,
    #[case] message: &str,
) {
    let scratch = Scratch::new();
    quadc(&format!("run {}", scratch.file(&format!("mixed.{extension}"), text)))
        .fails_with(125, &[message]);
}
