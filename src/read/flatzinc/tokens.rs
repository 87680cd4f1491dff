//! Runs the grammar on one item after another, and remembers what it found.
//!
//! Most items of a large file differ from an earlier one in their digits alone, and then have the
//! same tokens at the same places. So pest sees each such pattern once.

use std::ops::Range;

use pest::Parser;
use rustc_hash::FxHashMap;

use crate::tuning::{MAX_PATTERN_BYTES, MAX_PATTERNS};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/flatzinc.pest"]
struct Grammar;

pub(super) type Mistake = Box<pest::error::Error<Rule>>;

/// Tokens lie in the order of the text, each before those within it.
struct Token {
    rule: Rule,
    place: Range<usize>,
    /// How many lie within it, at any depth.
    inner: usize,
}

/// What a rule has matched.
#[derive(Clone, Copy)]
pub(super) struct Node<'a, 't> {
    /// From the start of the item.
    text: &'a str,
    /// Its own, and then those within it.
    tokens: &'t [Token],
}

impl<'a> Node<'a, '_> {
    pub(super) fn rule(self) -> Rule {
        self.tokens[0].rule
    }

    pub(super) fn text(self) -> &'a str {
        &self.text[self.tokens[0].place.clone()]
    }

    pub(super) fn children(self) -> impl Iterator<Item = Self> {
        let mut rest = &self.tokens[1..];
        std::iter::from_fn(move || {
            let tokens = rest.split_off(..=rest.first()?.inner)?;
            Some(Self { tokens, ..self })
        })
    }
}

#[derive(Default)]
pub(super) struct Tokenizer {
    /// By the item's text with 1 for each digit.
    known: FxHashMap<Box<[u8]>, Vec<Token>>,
    pattern: Vec<u8>,
}

impl Tokenizer {
    /// Lends `work` the match of the rule `item` at the start of `text`.
    pub(super) fn with_item<'a, T>(
        &mut self,
        text: &'a str,
        work: impl FnOnce(Node<'a, '_>) -> T,
    ) -> Result<T, Mistake> {
        if let Some(end) = text.find(';').filter(|&end| end < MAX_PATTERN_BYTES) {
            let blur = |byte: u8| if byte.is_ascii_digit() { b'1' } else { byte };
            self.pattern.clear();
            self.pattern.extend(text[..=end].bytes().map(blur));
            if let Some(tokens) = self.known.get(&self.pattern[..]) {
                return Ok(work(Node { text, tokens }));
            }
            // This fails for `0x1F`, for a semicolon in a string or a comment, and for a mistake.
            if let Ok(tokens) = parse(&String::from_utf8_lossy(&self.pattern)) {
                if self.known.len() == MAX_PATTERNS {
                    self.known.clear();
                }
                let tokens = self.known.entry(self.pattern[..].into()).or_insert(tokens);
                return Ok(work(Node { text, tokens }));
            }
        }
        let tokens = &parse(text)?;
        Ok(work(Node { text, tokens }))
    }
}

fn parse(text: &str) -> Result<Vec<Token>, Mistake> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut open = Vec::new();
    for event in Grammar::parse(Rule::item, text)?.tokens() {
        match event {
            pest::Token::Start { rule, pos } => {
                open.push(tokens.len());
                let place = pos.pos()..pos.pos();
                tokens.push(Token {
                    rule,
                    place,
                    inner: 0,
                });
            }
            pest::Token::End { pos, .. } => {
                let own = open.pop().unwrap_or_default();
                tokens[own].place.end = pos.pos();
                tokens[own].inner = tokens.len() - own - 1;
            }
        }
    }
    Ok(tokens)
}
