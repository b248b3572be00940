//! Groups the variables that copies connect and that never hold different values while both are
//! needed. A group can share one register and one word of memory.
//!
//! Groups are the one way in which the built-in allocators let variables share a place. That is
//! what makes the optimum over groups a floor for all of them. Copies in deeper loops go first;
//! frequencies play no part, so a profile does not change the groups.

use crate::regalloc::{Problem, Role};
use crate::support::UnionFind;
use crate::tac::Var;
use cranelift_entity::{PrimaryMap, SecondaryMap};
use std::cmp::Reverse;

struct Copy {
    source: Var,
    destination: Var,
    loop_depth: u32,
}

/// For each variable, those that may differ from it while both are needed.
type Conflicts = SecondaryMap<Var, Vec<Var>>;

/// Each variable's group, named by one of its members.
pub(super) fn form_groups(problem: &Problem) -> PrimaryMap<Var, Var> {
    let copies = copies_deepest_first(problem);
    let conflicts = find_conflicts(problem, &copies);
    let mut groups = coalesce(problem, &copies, conflicts);
    problem.variables().map(|(var, _)| groups.find(var)).collect()
}

fn copies_deepest_first(problem: &Problem) -> Vec<Copy> {
    let mut copies = Vec::new();
    for (_, op) in problem.ops() {
        if let (Some(source), Some(destination)) = (op.copy_source(), op.def) {
            let loop_depth = problem.loops().depth(op.origin.block);
            copies.push(Copy { source, destination, loop_depth });
        }
    }
    copies.sort_by_key(|copy| Reverse(copy.loop_depth));
    copies
}

/// Chaitin's rule: a variable conflicts with all that is needed after its definition, except the
/// source of a copy.
fn find_conflicts(problem: &Problem, copies: &[Copy]) -> Conflicts {
    let mut conflicts = Conflicts::new();
    if copies.is_empty() {
        return conflicts;
    }
    // Only variables that a chain of copies connects can ever be merged, so only their conflicts
    // are worth recording.
    let mut connected = UnionFind::new(problem.variables().len());
    let mut is_copied = SecondaryMap::<Var, bool>::new();
    for copy in copies {
        connected.union(copy.source, copy.destination);
        is_copied[copy.source] = true;
        is_copied[copy.destination] = true;
    }
    for at in problem.cfg().blocks().flat_map(|block| problem.needed_sets(block)) {
        for written in at.op.writes().filter(|&var| is_copied[var]) {
            for &other in at.after() {
                let is_equal = other == written || Some(other) == at.op.copy_source();
                if !is_equal && connected.find(other) == connected.find(written) {
                    conflicts[written].push(other);
                    conflicts[other].push(written);
                }
            }
        }
    }
    conflicts
}

/// Merges the groups at the ends of each copy, unless any two of their members conflict. A group's
/// conflicts are kept under its name.
fn coalesce(problem: &Problem, copies: &[Copy], mut conflicts: Conflicts) -> UnionFind<Var> {
    let has_own_place = |var: Var| problem.variable(var).role != Role::Local;
    let mut groups = UnionFind::new(problem.variables().len());
    for copy in copies {
        // Conflicts are mutual, so it is enough to search the shorter list.
        let (mut small, mut large) = (groups.find(copy.source), groups.find(copy.destination));
        if conflicts[small].len() > conflicts[large].len() {
            std::mem::swap(&mut small, &mut large);
        }
        // A parameter or a static brings its own memory, and a group can have only one.
        if small == large || has_own_place(small) && has_own_place(large) {
            continue;
        }
        if conflicts[small].iter().any(|&other| groups.find(other) == large) {
            continue;
        }

        // The member with its own memory names the group; failing that, one that the source names.
        let claim = |var: Var| (has_own_place(var), !problem.variable(var).is_temporary);
        let (name, other) =
            if claim(small) >= claim(large) { (small, large) } else { (large, small) };
        let mut merged = std::mem::take(&mut conflicts[large]);
        merged.append(&mut conflicts[small]);
        conflicts[name] = merged;
        groups.union(name, other);
    }
    groups
}

#[cfg(test)]
mod tests {
    use crate::pose::testing::{problem, var};

    /// The name of each variable's group.
    fn groups<const N: usize>(text: &str, names: [&str; N]) -> [String; N] {
        let problem = problem(text, 4);
        let group = |name| problem.variable(var(&problem, name)).group;
        names.map(|name| problem.variable(group(name)).name.to_string())
    }

    #[test]
    fn copies_that_stay_equal_form_a_group_named_for_the_parameter() {
        let text = "function f(a) int {\nb = a\nc = b\nd = b + c\nreturn d\n}";
        assert_eq!(groups(text, ["a", "b", "c", "d"]), ["a", "a", "a", "d"]);
    }

    #[test]
    fn a_copy_that_changes_while_its_source_is_needed_stays_apart() {
        let text = "function f(a) int {\nb = a\nb = b + 1\nreturn a + b\n}";
        assert_eq!(groups(text, ["a", "b"]), ["a", "b"]);
    }

    /// `x` could join `a` or `b`, but not both. Its copy from `b` is in the loop.
    #[test]
    fn the_copy_in_the_deeper_loop_wins() {
        let text = "function f(a, b) int {
            if a goto top\nx = a\ngoto done
            top: x = b\nif x goto top
            done: return x\n}";
        assert_eq!(groups(text, ["x"]), ["b"]);
    }
}
