use super::coalesce;
use crate::passes::testing::{assert_leaves, assert_rewrites, each, module, registers};
use crate::tac::{Module, Width};

fn with(k: usize) -> impl Fn(&mut Module) {
    each(move |context, function| coalesce(context, function, registers(k)))
}

#[test]
fn two_loads_share_the_word_at_the_lower_one() {
    assert_rewrites(
        with(8),
        "function f(p) int { x = [p + 2]:u8; y = [p + 1]:i8; z = x + y; return z }",
        "function f(p) int {
             %1 = [p + 1]:bytes; %2 = %1 shru 8; x = %2 & 255; y = %1 extend 8; z = x + y; return z }",
    );
}

#[test]
fn stores_that_fill_a_half_become_one() {
    assert_rewrites(
        with(8),
        "function f(p) { [p]:u8 = 1; [p + 1]:u8 = 2; return }",
        "function f(p) { [p]:u16:bytes = 513; return }",
    );
}

#[test]
fn accesses_stay_apart_over_a_gap_or_over_what_may_touch_them() {
    for body in [
        "x = [p]:u8; y = [p + 4]:u8",
        "x = [p]:u8; [q] = x; y = [p + 1]:u8",
        "x = [p]:u8; y = [p + 1]:u8:volatile",
        "[p]:u8 = 1; [p + 2]:u8 = 2",
        "[p]:u8 = 1; x = [q]; [p + 1]:u8 = 2",
        "[p]:u8 = 1; f(p, q); [p + 1]:u8 = 2",
    ] {
        assert_leaves(with(8), &format!("function f(p, q) {{ {body}; return }}"));
    }
}

/// How many accesses to words a loop with this body gains.
fn buffers(k: usize, body: &str) -> usize {
    let mut module = module(&format!(
        "function f(p, q, n) {{
             goto L1
         L1: {body}; p = p + 1; n = n - 1; if n goto L1 else L2
         L2: return }}"
    ));
    with(k)(&mut module);
    crate::tac::verify(&module).unwrap();
    let addresses =
        module.functions.values().flat_map(|it| it.insts()).filter_map(|it| it.op.address());
    addresses.filter(|it| it.width == Width::Word).count()
}

#[test]
fn a_stream_gets_a_buffer_if_there_is_a_register_for_it() {
    assert_eq!(buffers(8, "x = [p]:u8"), 1);
    assert_eq!(buffers(8, "x = [p]:u8; [p]:u8 = n"), 2);
    assert_eq!(buffers(3, "x = [p]:u8"), 0);
}

#[test]
fn no_buffer_is_kept_of_what_may_be_touched_or_skipped() {
    for body in [
        "x = [p]:u8; [q]:u8 = x",
        "x = [p]:u8; [p + 1]:u8 = x",
        "[p]:u8 = n; @putchar(n)",
        "x = [p]:u8; p = p + 1",
        "x = [p]:u8; f(p, q, n)",
        "if q goto L3 else L4; L3: x = [p]:u8; goto L4; L4: q = n",
    ] {
        assert_eq!(buffers(8, body), 0, "{body}");
    }
}
