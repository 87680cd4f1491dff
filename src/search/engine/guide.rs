//! Suggests the linked solver's decisions, through its IPASIR-UP interface. It propagates nothing.

use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;

use cadical_sys::ExternalPropagator;

use super::sat::Stage;

/// A list of literals, as places in [`Guide::lits`].
struct List {
    /// All before this are assigned.
    next: usize,
    open: usize,
}

struct Entry {
    lit: i32,
    list: usize,
    is_assigned: bool,
}

#[derive(Default)]
pub(super) struct Guide {
    is_active: Rc<Cell<bool>>,
    lits: Vec<Entry>,
    /// For each variable, its place in `lits`.
    places: Vec<Option<usize>>,
    lists: Vec<List>,
    stages: Vec<Range<usize>>,
    /// The places that are assigned, and where each decision level starts among them.
    trail: Vec<usize>,
    levels: Vec<usize>,
}

impl Guide {
    pub(super) fn new(stages: &[Stage], variables: usize, is_active: Rc<Cell<bool>>) -> Self {
        let mut guide = Self {
            places: vec![None; variables + 1],
            is_active,
            ..Self::default()
        };
        for stage in stages {
            let first = guide.lists.len();
            for lits in stage {
                let (list, next) = (guide.lists.len(), guide.lits.len());
                for lit in lits.iter().filter(|lit| !lit.is_constant()) {
                    let lit = lit.dimacs();
                    guide.places[lit.unsigned_abs() as usize].get_or_insert_with(|| {
                        let is_assigned = false;
                        guide.lits.push(Entry {
                            lit,
                            list,
                            is_assigned,
                        });
                        guide.lits.len() - 1
                    });
                }
                let open = guide.lits.len() - next;
                guide.lists.push(List { next, open });
            }
            guide.stages.push(first..guide.lists.len());
        }
        guide
    }

    pub(super) fn variables(&self) -> Vec<i32> {
        self.lits.iter().map(|entry| entry.lit.abs()).collect()
    }
}

impl ExternalPropagator for Guide {
    fn notify_assignment(&mut self, lits: &[i32]) {
        for place in lits
            .iter()
            .filter_map(|lit| self.places[lit.unsigned_abs() as usize])
        {
            let entry = &mut self.lits[place];
            if !std::mem::replace(&mut entry.is_assigned, true) {
                self.lists[entry.list].open -= 1;
                self.trail.push(place);
            }
        }
    }

    fn notify_new_decision_level(&mut self) {
        self.levels.push(self.trail.len());
    }

    fn notify_backtrack(&mut self, level: usize) {
        let Some(&kept) = self.levels.get(level) else {
            return;
        };
        self.levels.truncate(level);
        for place in self.trail.drain(kept..) {
            let list = &mut self.lists[self.lits[place].list];
            (list.next, list.open) = (list.next.min(place), list.open + 1);
            self.lits[place].is_assigned = false;
        }
    }

    fn cb_decide(&mut self) -> i32 {
        if !self.is_active.get() {
            return 0;
        }
        for stage in &self.stages {
            let open = self.lists[stage.clone()]
                .iter_mut()
                .filter(|list| list.open > 0);
            if let Some(list) = open.min_by_key(|list| list.open) {
                while self.lits[list.next].is_assigned {
                    list.next += 1;
                }
                return self.lits[list.next].lit;
            }
        }
        0
    }

    fn cb_check_found_model(&mut self, _: &[i32]) -> bool {
        true
    }

    fn cb_has_external_clause(&mut self, _: &mut bool) -> bool {
        false
    }

    fn cb_add_external_clause_lit(&mut self) -> i32 {
        0
    }
}
