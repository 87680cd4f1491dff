//! Random arguments over a few variables, with their values and their spellings.

use fastrand::Rng;

/// Three integers, of which the last is never negative, and two Booleans.
pub const NAMES: [&str; 5] = ["x", "y", "z", "p", "q"];

pub type Assignment = [i64; 5];

#[derive(Clone)]
enum Cell {
    Variable(usize),
    Int(i64),
    Bool(bool),
    Set(Vec<i64>),
}

#[derive(Clone)]
pub struct Argument {
    cells: Vec<Cell>,
    is_array: bool,
}

impl Argument {
    /// A single set gives its members, and an array of sets a bit mask for each.
    pub fn values(&self, assignment: &Assignment) -> Vec<i64> {
        let value = |cell: &Cell| match cell {
            Cell::Variable(at) => vec![assignment[*at]],
            Cell::Int(value) => vec![*value],
            Cell::Bool(truth) => vec![i64::from(*truth)],
            Cell::Set(members) if self.is_array => {
                vec![members.iter().map(|&member| mask(member)).sum()]
            }
            Cell::Set(members) => members.clone(),
        };
        self.cells.iter().flat_map(value).collect()
    }

    pub fn len(&self) -> usize {
        self.cells.len()
    }

    pub fn spelt(&self) -> String {
        let spell = |cell: &Cell| match cell {
            Cell::Variable(at) => NAMES[*at].to_owned(),
            Cell::Int(value) => value.to_string(),
            Cell::Bool(truth) => truth.to_string(),
            Cell::Set(members) => format!("{members:?}").replace('[', "{").replace(']', "}"),
        };
        let cells = Vec::from_iter(self.cells.iter().map(spell)).join(",");
        if self.is_array {
            format!("[{cells}]")
        } else {
            cells
        }
    }
}

pub fn mask(member: i64) -> i64 {
    1 << (member + 8)
}

/// The variables' domains, around the first index of the arrays.
pub struct Pool {
    pub first: i64,
    ranges: [(i64, i64); 5],
    pub rng: Rng,
}

impl Pool {
    pub fn new(first: i64, seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let [x, y] = [2, 1].map(|most| first - rng.i64(0..=most));
        let ranges = [(x, x + 4), (y, y + 3), (first, first + 2), (0, 1), (0, 1)];
        Self { first, ranges, rng }
    }

    pub fn declarations(&self, annotation: &str) -> String {
        let declare = |(at, (low, high)): (usize, &(i64, i64))| match at {
            0..3 => format!("var {low}..{high}: {}{annotation};\n", NAMES[at]),
            _ => format!("var bool: {}{annotation};\n", NAMES[at]),
        };
        self.ranges.iter().enumerate().map(declare).collect()
    }

    /// The least and greatest value of each variable.
    pub fn ranges(&self) -> [(i64, i64); 5] {
        self.ranges
    }

    pub fn assignments(&self) -> Vec<Assignment> {
        let mut all = vec![[0; 5]];
        for (at, &(low, high)) in self.ranges.iter().enumerate() {
            let with = |mut assignment: Assignment, value| {
                assignment[at] = value;
                assignment
            };
            all = all
                .into_iter()
                .flat_map(|known| (low..=high).map(move |value| with(known, value)))
                .collect();
        }
        all
    }

    /// One for each letter, and a capital for an array of `length` such cells:
    ///
    /// - `i`, `b`: an integer or a Boolean, variable or not; `d`: an integer that is not negative
    /// - `n`, `t`, `s`: a constant integer, Boolean or set
    /// - `c`: a coefficient; `w`: a weight; `u`: a weight or a variable
    /// - `f`, `g`: the first index of the arrays, and one more
    ///
    /// `'` gives the arrays after it another length, and `"` makes them three times as long.
    /// `A` and `Z` are deterministic and other automata, `M` is a decision diagram, and `E` is a graph.
    pub fn arguments(
        &mut self,
        letters: &str,
        shortest: usize,
        mut length: usize,
    ) -> Vec<Argument> {
        let mut arguments = Vec::new();
        for letter in letters.chars() {
            match letter {
                '\'' => length = self.rng.usize(shortest..=3),
                '"' => length *= 3,
                'A' | 'Z' => arguments.extend(self.automaton(letter == 'A')),
                'E' => arguments.extend(self.edges(length)),
                'M' => arguments.extend(self.diagram(length)),
                _ => {
                    let is_array = letter.is_uppercase();
                    let distinct = (is_array && self.rng.bool()).then(|| self.rng.usize(..3));
                    let cell = |at: usize| {
                        self.cell(
                            letter.to_ascii_lowercase(),
                            distinct.map(|start| start + at).filter(|_| at < 3),
                        )
                    };
                    let cells = (0..if is_array { length } else { 1 }).map(cell).collect();
                    arguments.push(Argument { cells, is_array });
                }
            }
        }
        arguments
    }

    fn cell(&mut self, letter: char, turn: Option<usize>) -> Cell {
        let (rng, first) = (&mut self.rng, self.first);
        let varies = turn.is_some() || rng.u8(..4) > 0;
        let turn = turn.unwrap_or_else(|| rng.usize(..6));
        match letter {
            'i' | 'u' if varies => Cell::Variable(turn % 3),
            'd' if rng.bool() => Cell::Variable(2),
            'b' if varies => Cell::Variable(3 + turn % 2),
            'b' | 't' => Cell::Bool(rng.bool()),
            'i' | 'n' => Cell::Int(first + rng.i64(-1..=3)),
            'd' | 'w' | 'u' => Cell::Int(rng.i64(0..=2)),
            'c' => Cell::Int(rng.i64(-2..=2)),
            's' => self.set(first - 1, first + 3),
            'f' => Cell::Int(first),
            'g' => Cell::Int(first + 1),
            _ => panic!("no argument is called {letter}"),
        }
    }

    fn set(&mut self, low: i64, high: i64) -> Cell {
        Cell::Set((low..=high).filter(|_| self.rng.bool()).collect())
    }

    /// Three states, three letters, the transitions, the start, and the accepting states.
    fn automaton(&mut self, deterministic: bool) -> [Argument; 5] {
        let next = |_| match deterministic {
            true => Cell::Int(self.rng.i64(0..=3)),
            false => self.set(1, 3),
        };
        let next = array((0..9).map(next).collect());
        let letters = Cell::Set((self.first..self.first + 3).collect());
        let start = Cell::Int(self.rng.i64(1..=3));
        let accepting = Cell::Set(vec![self.rng.i64(1..=2), 3]);
        [
            single(Cell::Int(3)),
            single(letters),
            next,
            single(start),
            single(accepting),
        ]
    }

    /// Each edge's ends, and the flags of the nodes and of the edges. Loops and twins occur.
    fn edges(&mut self, nodes: usize) -> [Argument; 4] {
        let edges = if nodes == 0 { 0 } else { self.rng.usize(1..=3) };
        let mut ends = || {
            array(
                (0..edges)
                    .map(|_| Cell::Int(self.first + self.rng.i64(0..nodes as i64)))
                    .collect(),
            )
        };
        let (from, to) = (ends(), ends());
        let [nodes, edges] =
            [nodes, edges].map(|count| array((0..count).map(|_| self.cell('b', None)).collect()));
        [from, to, nodes, edges]
    }

    /// The root and two nodes on each later level, and each edge's source, values and target.
    fn diagram(&mut self, levels: usize) -> [Argument; 4] {
        let levels = levels.max(1) as i64;
        let (mut from, mut labels, mut to) = (Vec::new(), Vec::new(), Vec::new());
        for node in 1..2 * levels {
            let next = node / 2 + 1;
            let (low, middle) = (self.first - 1, self.first + self.rng.i64(0..=1));
            for (side, range) in [(0, (low, middle)), (1, (middle + 1, low + 4))] {
                from.push(Cell::Int(node));
                labels.push(self.set(range.0, range.1));
                to.push(Cell::Int(if next == levels { 0 } else { 2 * next + side }));
            }
        }
        [
            single(Cell::Int(2 * levels - 1)),
            array(from),
            array(labels),
            array(to),
        ]
    }
}

fn single(cell: Cell) -> Argument {
    Argument {
        cells: vec![cell],
        is_array: false,
    }
}

fn array(cells: Vec<Cell>) -> Argument {
    Argument {
        cells,
        is_array: true,
    }
}

/// As `fzn-neotame` and MiniZinc print it, on one line.
pub fn shown(assignment: &Assignment) -> String {
    let [x, y, z, p, q] = *assignment;
    format!("x = {x};y = {y};z = {z};p = {};q = {};", p == 1, q == 1)
}
