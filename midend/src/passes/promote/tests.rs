use super::{Links, promote_places};
use crate::passes::testing::{assert_leaves, assert_rewrites, each, registers};
use crate::tac::Module;

fn promote(k: usize, links: Links) -> impl Fn(&mut Module) {
    each(move |context, function| _ = promote_places(context, function, registers(k), links))
}

#[test]
fn a_second_load_reads_the_variable_that_the_first_has_filled() {
    assert_rewrites(
        promote(8, Links::Steps),
        "function f(p) int { x = [p]; y = [p]; z = x + y; return z }",
        "function f(p) int { %1 = [p]; x = %1; y = %1; z = x + y; return z }",
    );
}

#[test]
fn an_overwritten_store_goes_and_the_last_is_written_through() {
    assert_rewrites(
        promote(8, Links::Steps),
        "function f(p) int { [p] = 1; [p] = 2; x = [p]; return x }",
        "function f(p) int { %1 = 1; [p] = 2; %1 = 2; x = %1; return x }",
    );
}

#[test]
fn a_load_that_is_redundant_on_one_path_moves_to_the_other() {
    assert_rewrites(
        promote(8, Links::Steps),
        "function f(p, c) int {
             if c goto L1 else L2
         L1: [p] = c; goto L3
         L2: goto L3
         L3: x = [p]; return x }",
        "function f(p, c) int {
             if c goto L1 else L2
         L1: [p] = c; %1 = c; goto L3
         L2: %1 = [p]; goto L3
         L3: x = %1; return x }",
    );
}

#[test]
fn a_sum_is_loaded_before_its_loop_and_stored_after_it() {
    assert_rewrites(
        promote(8, Links::Steps),
        "function f(p, n) {
             goto L1
         L1: s = [p]; s = s + n; [p] = s; n = n - 1; if n goto L2 else L3
         L2: goto L1
         L3: return }",
        "function f(p, n) {
             %1 = [p]; goto L1
         L1: s = %1; s = s + n; %1 = s; n = n - 1; if n goto L2 else L3
         L2: goto L1
         L3: [p] = %1; return }",
    );
}

/// `%1` stands for `a[i]`, and `%2` for `a[i + 1]`.
#[test]
fn the_next_element_is_carried_over_to_the_next_iteration() {
    assert_rewrites(
        promote(8, Links::Steps),
        "data a[99]
         function f(i, s) int {
             goto L1
         L1: x = a[i]; y = a[i + 1]; s = s + x; i = i + 1; if y goto L2 else L3
         L2: goto L1
         L3: return s }",
        "function f(i, s) int {
             %1 = a[i]; goto L1
         L1: x = %1; %2 = a[i + 1]; y = %2; s = s + x; %3 = %2; %1 = %3; i = i + 1
             if y goto L2 else L3
         L2: goto L1
         L3: return s }",
    );
}

/// Where the paths join, `a[i]` is the `a[j]` that one of them has loaded.
#[test]
fn a_value_follows_a_copy_of_its_index_only_in_the_round_for_copies() {
    let before = "data a[99]
         function f(i, j) int {
             if j goto L1 else L2
         L1: x = a[j]; i = j; goto L3
         L2: goto L3
         L3: y = a[i]; return y }";
    assert_leaves(promote(8, Links::Steps), before);
    assert_rewrites(
        promote(8, Links::Copies),
        before,
        "function f(i, j) int {
             if j goto L1 else L2
         L1: %1 = a[j]; x = %1; i = j; %2 = %1; %3 = %2; goto L3
         L2: %3 = a[i]; goto L3
         L3: y = %3; return y }",
    );
}

#[test]
fn nothing_is_kept_across_what_may_change_the_place() {
    for between in ["[q] = 0", "g()", "p = q * q", "[p]:u8 = 0"] {
        let code = format!(
            "function g() {{ return }}
             function f(p, q) int {{ x = [p]; {between}; y = [p]; z = x + y; return z }}"
        );
        assert_leaves(promote(8, Links::Steps), &code);
    }
}

#[test]
fn volatile_accesses_stay() {
    assert_leaves(
        promote(8, Links::Steps),
        "function f(p) int { x = [p]:volatile; y = [p]:volatile; z = x + y; return z }",
    );
}

/// The loop may never load through `p`, which may then be null. `g[0]` is always there.
#[test]
fn a_guarded_load_leaves_its_loop_only_if_it_cannot_trap() {
    let code = |before: &str, inside: &str| {
        format!(
            "data g[1]
             function f(p, n) int {{
                 {before}; goto L1
             L1: c = n & 1; if c goto L2 else L3
             L2: x = {inside}; n = n - x; goto L4
             L3: goto L4
             L4: n = n - 1; if n goto L5 else L6
             L5: goto L1
             L6: return n }}"
        )
    };
    assert_leaves(promote(8, Links::Steps), &code("", "[p]"));
    assert_rewrites(promote(8, Links::Steps), &code("", "g[0]"), &code("%1 = g[0]", "%1"));
}

/// `p`, `a` and `b` fill three registers between the loads.
#[test]
fn a_value_is_not_kept_where_it_would_displace_another() {
    let before =
        "function f(p, b) int { a = [p]; a = a * b; y = [p]; a = a + y; a = a + b; return a }";
    assert_leaves(promote(3, Links::Steps), before);
    assert_rewrites(
        promote(4, Links::Steps),
        before,
        "function f(p, b) int {
             %1 = [p]; a = %1; a = a * b; y = %1; a = a + y; a = a + b; return a }",
    );
}
