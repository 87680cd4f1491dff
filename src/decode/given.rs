//! Reads values from an answer in any of our styles, or from lines of a name and a value.
//!
//! Of several solutions the last counts, and it may leave variables out.

use std::borrow::Cow;

use quick_xml::escape::unescape;
use rustc_hash::FxHashMap;
use serde_json::Value as Json;

use super::explain::excerpt;
use crate::base::diagnostic::{Diagnostic, Result, Span};
use crate::base::domain::Int;
use crate::model::array::Array;
use crate::model::{Kind, Model, VarId};

#[derive(Debug, Default)]
pub(crate) struct Given {
    /// In the order of declaration. They need not be in their domains.
    pub(crate) values: Vec<(VarId, Int)>,
    /// About names that the problem lacks.
    pub(crate) strangers: Vec<Diagnostic>,
}

struct Reader<'a> {
    model: &'a Model,
    text: &'a str,
    names: FxHashMap<&'a str, VarId>,
    values: Vec<Option<Int>>,
    strangers: Vec<Diagnostic>,
}

impl Given {
    /// Spans point into `text`.
    pub(crate) fn read(text: &str, model: &Model) -> Result<Self> {
        let names = model.variables.iter().map(|variable| &*variable.name);
        let mut reader = Reader {
            model,
            text,
            names: names.zip((0..).map(VarId::new)).collect(),
            values: vec![None; model.variables.len()],
            strangers: Vec::new(),
        };
        if text.trim_start().starts_with('{') {
            reader.json()?;
        } else if let Some(start) = text.rfind("<instantiation") {
            reader.instantiation(&text[start..])?;
        } else {
            reader.lines()?;
        }
        let known = |(index, value): (usize, Option<Int>)| Some((VarId::new(index), value?));
        Ok(Self {
            values: Vec::from_iter(reader.values.into_iter().enumerate().filter_map(known)),
            strangers: reader.strangers,
        })
    }
}

impl<'a> Reader<'a> {
    fn json(&mut self) -> Result<()> {
        let text = self.text;
        let whole: Json = serde_json::from_str(text).map_err(|cause| {
            let line = text.lines().nth(cause.line().saturating_sub(1));
            self.error(line.unwrap_or(text), format!("this is not JSON: {cause}"))
        })?;
        let last = match whole.get("solutions").and_then(Json::as_array) {
            Some(solutions) => solutions.last(),
            None => Some(&whole),
        };
        let values = last.and_then(|last| last["values"].as_object().or(last.as_object()));
        let values = values.ok_or_else(|| self.no_solution())?;
        for (name, value) in values.iter().filter(|member| !member.1.is_null()) {
            let value = value.as_str().map_or_else(|| value.to_string(), Into::into);
            let var = self.names.get(&**name).copied();
            // Only a mistake is worth a search for its place.
            if var.is_none_or(|var| self.set(var, &value, text).is_err()) {
                let key = Json::from(&**name).to_string();
                let place = text
                    .rfind(&key)
                    .map_or(text, |at| &text[at..at + key.len()]);
                self.set_named(name, &value, place)?;
            }
        }
        Ok(())
    }

    fn instantiation(&mut self, element: &'a str) -> Result<()> {
        let (list, values) = (self.words(element, "list")?, self.words(element, "values")?);
        let mut cells = Vec::new();
        for entry in list {
            let name = unescape(entry).unwrap_or(Cow::Borrowed(entry));
            let name = serde_json::from_str(&name).map_or(name, Cow::<str>::Owned);
            match (self.names.get(&*name), self.cells(&name)) {
                (Some(&var), _) => cells.push(Some(var)),
                (None, Some(array)) => cells.extend(array),
                (None, None) if name.contains("[]") || name.contains("..") => {
                    return Err(self.stranger(&name, entry));
                }
                (None, None) => {
                    self.note_stranger(&name, entry);
                    cells.push(None);
                }
            }
        }
        let mut found: usize = 0;
        for word in values {
            // `7x3` is three times 7.
            let run = word.split_once('x').and_then(|(value, times)| {
                let repeats = value == "*" || value.parse::<i64>().is_ok();
                Some((value, times.parse().ok().filter(|_| repeats)?))
            });
            let (value, times) = run.unwrap_or((word, 1));
            let value = unescape(value).unwrap_or(Cow::Borrowed(value));
            for &var in cells.iter().skip(found).take(times).flatten() {
                if value != "*" {
                    self.set(var, &value, word)?;
                }
            }
            found = found.saturating_add(times);
        }
        self.compare_counts(found, cells.len(), element)
    }

    /// Those of a child of the element, without the `v` that may start each further line.
    fn words(&self, element: &'a str, child: &str) -> Result<Vec<&'a str>> {
        let inside = element.split_once(&format!("<{child}>"));
        let inside = inside.and_then(|parts| parts.1.split_once(&format!("</{child}>")));
        let lacks = || self.error(element, format!("this has no whole `<{child}>`"));
        let is_prefixed = self.text[..self.span(element).start].ends_with("v ");
        let lines = inside.ok_or_else(lacks)?.0.lines();
        let bare = lines.map(|line| {
            line.strip_prefix("v ")
                .filter(|_| is_prefixed)
                .unwrap_or(line)
        });
        Ok(bare.flat_map(str::split_whitespace).collect())
    }

    /// What `x[]` or `x[2][0..3]` stands for. A whole array has `None` for each hole.
    fn cells(&self, pattern: &str) -> Option<Vec<Option<VarId>>> {
        let (name, wanted) = indices(pattern)?;
        let fits = |array: &&Array| array.name == name && array.dimensions == wanted.len();
        let array = self.model.arrays.iter().find(fits)?;
        let mut variables = array.variables.clone().map(VarId::new);
        if wanted.iter().all(|index| index.is_empty()) {
            let cell = |&filled: &bool| filled.then(|| variables.next()).flatten();
            return Some(array.filled.iter().map(cell).collect());
        }
        let covers = |(range, own): (&&str, &str)| {
            let (low, high) = range.split_once("..").unwrap_or((range, range));
            let [low, own, high] = [low, own, high].map(|text| text.parse::<i64>().ok());
            range.is_empty() || low.is_some() && low <= own && own <= high
        };
        let is_meant = |var: &VarId| {
            let own = indices(&self.model.variables[var.index()].name);
            own.is_some_and(|own| wanted.iter().zip(own.1).all(covers))
        };
        Some(Vec::from_iter(variables.filter(is_meant).map(Some))).filter(|all| !all.is_empty())
    }

    /// Sugar's lines, with `a` or with `v`; or else `NAME VALUE` and MiniZinc's `NAME = VALUE;`.
    fn lines(&mut self) -> Result<()> {
        let all = self.text.lines().map(str::trim);
        let lines =
            Vec::from_iter(all.filter(|l| !l.is_empty() && !l.starts_with([';', '#', '%'])));
        let mut solutions = lines.split_inclusive(|&line| line == "----------");
        let last = solutions.rfind(|lines| !lines[0].starts_with("====="));
        let lines = Vec::from_iter(
            last.into_iter()
                .flatten()
                .copied()
                .filter(|line| !line.starts_with("-----")),
        );
        let has = |kind| lines.iter().any(|line| first_word(line).0 == kind);
        let is_answer = lines.iter().any(|&line| match first_word(line) {
            ("a", rest) => {
                rest.is_empty() || !rest.starts_with('=') && !first_word(rest).1.is_empty()
            }
            ("s", status) => {
                ["SATISFIABLE", "UNSATISFIABLE", "UNKNOWN", "OPTIMUM FOUND"].contains(&status)
            }
            _ => false,
        });
        if is_answer && has("a") {
            let own = Vec::from_iter(lines.iter().map(|l| first_word(l)).filter(|l| l.0 == "a"));
            let last = own.split_inclusive(|line| line.1.is_empty()).next_back();
            let mut pairs = last.into_iter().flatten().filter(|line| !line.1.is_empty());
            return pairs.try_for_each(|line| self.pair(line.1));
        } else if has("v") && (is_answer || !self.names.contains_key("v")) {
            let last = lines.iter().rfind(|line| first_word(line).0 == "v");
            return last.map_or(Ok(()), |line| self.in_order(line));
        } else if is_answer || lines.is_empty() {
            return Err(self.no_solution());
        }
        lines.into_iter().try_for_each(|line| self.pair(line))
    }

    fn in_order(&mut self, line: &str) -> Result<()> {
        let (words, shown) = (line.split_whitespace().skip(1), self.model.shown());
        self.compare_counts(words.clone().count(), self.model.shown().count(), line)?;
        (shown.zip(words)).try_for_each(|(var, word)| self.set(var, word, word))
    }

    fn pair(&mut self, line: &str) -> Result<()> {
        let list = line.split_once('=').and_then(|(name, value)| {
            let array = self
                .model
                .arrays
                .iter()
                .find(|own| own.name == name.trim())?;
            Some((array, value.split_once('[')?.1.split_once(']')?.0))
        });
        if let Some((array, items)) = list {
            let items = items.split(',').map(str::trim);
            self.compare_counts(items.clone().count(), array.variables.len(), line)?;
            let mut pairs = array.variables.clone().map(VarId::new).zip(items);
            return pairs.try_for_each(|(var, item)| self.set(var, item, item));
        } else if line.ends_with("[]);") {
            return Ok(());
        }
        let is_gap = |c: char| c.is_whitespace() || c == '=';
        let parts = line.trim_end_matches([';', ',', ' ']).rsplit_once(is_gap);
        let Some((name, value)) = parts.filter(|parts| !parts.1.is_empty()) else {
            return Err(self.error(line, "expected a name and a value".into()));
        };
        let name = name.trim_end();
        let name = match self.names.contains_key(name) {
            true => name,
            false => name.trim_end_matches(is_gap),
        };
        let name = serde_json::from_str(name).map_or(Cow::Borrowed(name), Cow::Owned);
        self.set_named(&name, value, line)
    }

    fn set_named(&mut self, name: &str, value: &str, place: &str) -> Result<()> {
        match self.names.get(name) {
            Some(&var) => return self.set(var, value, place),
            None => self.note_stranger(name, place),
        }
        Ok(())
    }

    fn set(&mut self, var: VarId, word: &str, place: &str) -> Result<()> {
        let variable = &self.model.variables[var.index()];
        let (value, wanted) = match variable.kind {
            Kind::Int => (word.parse::<i64>().ok(), "an integer of 64 bits"),
            Kind::Bool => {
                let mut words = ["0", "1", "false", "true"].iter();
                let found = words.position(|own| own.eq_ignore_ascii_case(word));
                (found.map(|at| at as i64 % 2), "`true` or `false`")
            }
            Kind::Symbolic => {
                let found = self.model.symbols.iter().position(|own| own == word);
                (found.map(|at| at as i64), "one of the problem's symbols")
            }
        };
        let (name, value) = (&variable.name, value.map(Int::from));
        let message = match self.values[var.index()] {
            _ if value.is_none() => format!("`{name}` takes {wanted}, not `{}`", excerpt(word)),
            earlier @ Some(_) if earlier != value => format!("`{name}` has another value already"),
            _ => {
                self.values[var.index()] = value;
                return Ok(());
            }
        };
        Err(self.error(place, message))
    }

    fn compare_counts(&self, found: usize, wanted: usize, place: &str) -> Result<()> {
        let message = format!("this has {found} values for {wanted} variables");
        (found == wanted)
            .then_some(())
            .ok_or_else(|| self.error(place, message))
    }

    /// Other programs give values to XCSP3's unused cells.
    fn note_stranger(&mut self, name: &str, place: &str) {
        if !self.model.holes.contains(name) {
            self.strangers.push(self.stranger(name, place));
        }
    }

    fn stranger(&self, name: &str, place: &str) -> Diagnostic {
        self.error(place, format!("the problem has no variable `{name}`"))
    }

    fn no_solution(&self) -> Diagnostic {
        self.error(self.text, "this has no values".into())
    }

    fn error(&self, place: &str, message: String) -> Diagnostic {
        Diagnostic::at(self.span(place), message)
    }

    /// Of a part of the text.
    fn span(&self, part: &str) -> Span {
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        Span::new(start, start + part.len())
    }
}

fn first_word(line: &str) -> (&str, &str) {
    let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    (word, rest.trim_start())
}

/// An array's name, and what each pair of brackets holds.
fn indices(cell: &str) -> Option<(&str, Vec<&str>)> {
    let (name, rest) = cell.strip_suffix(']')?.split_once('[')?;
    Some((name, rest.split("][").collect()))
}
