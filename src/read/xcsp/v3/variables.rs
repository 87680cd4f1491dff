//! XCSP3's declarations of variables and arrays.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::fmt::Write;

use super::super::explain::{empty_domain, suggest};
use super::super::input::Input;
use super::super::tag::Tag;
use super::super::text::{Text, bounded, is_name_character};
use super::names::{Array, Names, Selection};
use crate::base::diagnostic::{Diagnostic, Result, Span};
use crate::base::domain::Domain;
use crate::model::{Kind, Term};
use crate::read::builder::Builder;
use crate::read::mistakes::redeclared;
use crate::tuning::VARIABLE_COST;

/// The domains of an array's cells.
pub(super) struct Layout {
    pub(super) kind: Kind,
    domains: Vec<Domain>,
    /// Each cell's position in `domains`; `None` for a hole.
    cells: Vec<Option<usize>>,
}

impl Layout {
    fn fill(&mut self, domain: Domain) {
        for cell in &mut self.cells {
            cell.get_or_insert(self.domains.len());
        }
        self.domains.push(domain);
    }
}

impl Names {
    pub(super) fn declare(&mut self, input: &mut Input, tag: &Tag) -> Result<()> {
        if !matches!(tag.name, "var" | "array") {
            return Err(tag.unexpected("variables", ["var", "array"]));
        }
        let id = tag.required("id")?;
        let (name, span) = (id.trimmed(), id.span());
        if name.starts_with(|c: char| c.is_ascii_digit()) || !name.chars().all(is_name_character) {
            let message = format!("`{}` is not a valid id", name.escape_debug());
            return Err(suggest(Diagnostic::at(span, message), name, [])
                .hint("an id is a letter followed by letters, digits and `_`"));
        }
        if let Some(&(first, _)) = self.arrays.get(name) {
            return Err(redeclared(name, span, first));
        }
        let (array, outcome) = match self.read_array(input, tag, name, span) {
            Ok(array) => (Some(array), Ok(())),
            Err(error) => (None, Err(error)),
        };
        self.arrays.insert(name.into(), (span, array));
        outcome
    }

    fn read_array(
        &mut self,
        input: &mut Input,
        tag: &Tag,
        name: &str,
        span: Span,
    ) -> Result<Array> {
        let mut sizes = Vec::new();
        let mut count = 1;
        if tag.name == "array" {
            tag.allow(&["type", "as", "size", "startIndex"])?;
            tag.choice("startIndex", &[("0", ())])?;
            let size = tag.required("size")?;
            sizes = read_sizes(size)?;
            count = sizes
                .iter()
                .fold(1, |count: usize, &size| count.saturating_mul(size));
            let cost = VARIABLE_COST + (name.len() + 3 * sizes.len()) / 64;
            input.build.spend_product(count, cost, size.span())?;
        } else {
            tag.allow(&["type", "as"])?;
        }
        let kind = tag.choice(
            "type",
            &[("integer", Kind::Int), ("symbolic", Kind::Symbolic)],
        )?;
        let mut layout = Layout {
            kind: kind.unwrap_or(Kind::Int),
            domains: Vec::new(),
            cells: vec![None; count],
        };
        if let Some(source) = tag.attribute("as") {
            input.xml.empty(tag)?;
            self.copy_domains(source, &mut layout, &mut input.build)?;
            if kind.is_some_and(|kind| kind != layout.kind) {
                let message = format!("`{}` is of another type than `{name}`", source.trimmed());
                return Err(Diagnostic::at(source.span(), message));
            }
        } else {
            self.read_domains(input, tag, (name, &sizes), &mut layout)?;
        }
        let build = &mut input.build;
        if layout.domains.iter().any(Domain::is_empty) {
            build.warn(empty_domain(name, span));
        }
        let mut cells = Vec::with_capacity(count);
        for (position, cell) in layout.cells.iter().enumerate() {
            let domain = cell.map(|index| &layout.domains[index]);
            build.spend(
                domain.map_or(0, |d| d.ranges().len().saturating_sub(1)),
                span,
            )?;
            let named = domain.map(|domain| (cell_name(name, &sizes, position, count), domain));
            let named = named.filter(|pair| !build.model().holes.contains(&pair.0));
            cells.push(named.map(|(name, domain)| {
                let id = build.declare(name, layout.kind, domain.clone(), span);
                build.term(Term::Variable(id))
            }));
        }
        if !sizes.is_empty() {
            build.array(name, sizes.len(), &cells);
        }
        Ok(Array {
            sizes,
            cells,
            occurs: vec![Cell::new(false); count],
            layout,
        })
    }

    /// The cells that have a domain, and have occurred nowhere. PyCSP3 declares an array's holes so.
    pub(super) fn unused_cells(&self) -> BTreeSet<String> {
        let mut unused = BTreeSet::new();
        for (name, (_, array)) in &self.arrays {
            let Some(array) = array.as_ref().filter(|array| !array.sizes.is_empty()) else {
                continue;
            };
            let count = array.cells.len();
            let is_unused =
                |&at: &usize| array.layout.cells[at].is_some() && !array.occurs[at].get();
            let positions = (0..count).filter(is_unused);
            unused.extend(positions.map(|at| cell_name(name, &array.sizes, at, count)));
        }
        unused
    }

    /// Takes the domain of a variable or a cell, or those of an array.
    fn copy_domains(&self, source: &Text, layout: &mut Layout, build: &mut Builder) -> Result<()> {
        let mut scanner = source.scan();
        let mark = scanner.mark();
        let (name, span) = scanner.name().ok_or_else(|| scanner.expected("an id"))?;
        let array = self.array(name, span)?;
        let mut cells = array.layout.cells.clone();
        if scanner.peek().is_some() {
            let selection = Selection::read(&mut scanner, name, mark, &array.sizes)?;
            scanner.expect_end()?;
            cells = selection
                .positions(&array.sizes)
                .map(|at| array.layout.cells[at])
                .collect();
        }
        build.spend(array.cells.len(), span)?;
        layout.kind = array.layout.kind;
        let domain = |cell: Option<usize>| Some(&array.layout.domains[cell?]);
        let domains = Vec::from_iter(cells.into_iter().map(domain));
        match domains.first() {
            Some(&Some(first)) if domains.iter().all(|&domain| domain == Some(first)) => {
                layout.fill(first.clone());
            }
            _ if domains.len() == layout.cells.len() => {
                for (cell, domain) in layout.cells.iter_mut().zip(domains) {
                    *cell = domain.map(|_| layout.domains.len());
                    layout.domains.extend(domain.cloned());
                }
            }
            _ => {
                let message = format!("`{name}` has mixed domains and another size");
                return Err(Diagnostic::at(span, message));
            }
        }
        Ok(())
    }

    fn read_domains(
        &mut self,
        input: &mut Input,
        tag: &Tag,
        array: (&str, &[usize]),
        layout: &mut Layout,
    ) -> Result<()> {
        let (text, mut child) = input.xml.mixed(tag)?;
        if child.is_none() {
            layout.fill(self.domain(&text, layout.kind, &mut input.build)?);
            return Ok(());
        }
        let mut others = None;
        while let Some(part) = child {
            if tag.name != "array" {
                return Err(part.unexpected(tag.name, []));
            }
            part.expect("domain", tag)?;
            part.allow(&["for"])?;
            let domain = self.domain(&input.xml.text(&part)?, layout.kind, &mut input.build)?;
            let cells = part.required("for")?;
            if cells.trimmed() != "others" {
                assign(cells, array, layout)?;
                layout.domains.push(domain);
            } else if others.replace(domain).is_some() {
                return Err(part.surplus(tag.name));
            }
            child = input.xml.child(tag)?;
        }
        if let Some(domain) = others {
            layout.fill(domain);
        }
        input.xml.pass_over(&text, tag)
    }

    fn domain(&mut self, text: &Text, kind: Kind, build: &mut Builder) -> Result<Domain> {
        let (mut scanner, mut ranges) = (text.scan(), Vec::new());
        while let Some(next) = scanner.peek() {
            if kind == Kind::Int {
                let mark = scanner.mark();
                ranges.push(
                    scanner
                        .range()
                        .map_err(|error| match next.is_ascii_alphabetic() {
                            true => error.hint("a domain of symbols needs `type=\"symbolic\"`"),
                            false => error,
                        })?,
                );
                scanner.expect_gap(mark)?;
                continue;
            }
            let symbol = scanner.symbol();
            let (symbol, _) = symbol.ok_or_else(|| scanner.expected("a symbol"))?;
            let value = *self
                .symbols
                .entry(symbol.into())
                .or_insert_with(|| build.symbol(symbol));
            ranges.push((value.into(), value.into()));
        }
        bounded(ranges, text.span())
    }
}

/// Gives the cells that `text` lists the layout's next domain.
fn assign(text: &Text, (name, sizes): (&str, &[usize]), layout: &mut Layout) -> Result<()> {
    let mut scanner = text.scan();
    while scanner.peek().is_some() {
        let mark = scanner.mark();
        if scanner.clone().name().is_none_or(|found| found.0 != name) {
            return Err(scanner.expected(&format!("cells of `{name}`")));
        }
        scanner.name();
        for position in Selection::read(&mut scanner, name, mark, sizes)?.positions(sizes) {
            if layout.cells[position]
                .replace(layout.domains.len())
                .is_some()
            {
                let cell = cell_name(name, sizes, position, layout.cells.len());
                let message = format!("`{cell}` is given a domain twice");
                return Err(Diagnostic::at(scanner.since(mark), message));
            }
        }
        scanner.expect_gap(mark)?;
    }
    Ok(())
}

fn read_sizes(text: &Text) -> Result<Vec<usize>> {
    let (mut scanner, mut sizes) = (text.scan(), Vec::new());
    while scanner.peek().is_some() {
        scanner.expect("[")?;
        let mark = scanner.mark();
        let size = usize::try_from(scanner.integer()?)
            .ok()
            .filter(|&size| size > 0);
        sizes.push(
            size.ok_or_else(|| Diagnostic::at(scanner.since(mark), "a size must be at least 1"))?,
        );
        scanner.expect("]")?;
    }
    Ok(sizes)
}

/// The name of the cell at `position`, of `count` in all.
fn cell_name(array: &str, sizes: &[usize], position: usize, mut count: usize) -> String {
    let mut name = String::from(array);
    for size in sizes {
        count /= size;
        // Writing to a string cannot fail.
        let _ = write!(name, "[{}]", position / count % size);
    }
    name
}
