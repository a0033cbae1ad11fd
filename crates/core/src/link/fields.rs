//! A link as named fields. Both spellings of a link use these names, so none may ever change.

use lockstep_base::diagnostic::{Diagnostic, excerpt, listed};
use lockstep_base::row::Detail;

use super::{Link, refusal};
use crate::run::{Grain, Language, Semantics};

pub(super) type Fields = Vec<(String, String)>;

/// Goes before the key of an extra field, so that it cannot be taken for one of the names below.
const EXTRA: char = '+';

impl Link {
    /// The fields that differ from their defaults.
    pub(super) fn fields(&self) -> Fields {
        let mut defaults = Self::default();
        defaults.options.grain = self.implied_grain();
        let defaults = defaults.settings();
        let changed =
            self.settings().into_iter().zip(defaults).filter(|(setting, usual)| setting != usual);
        let mut fields: Fields = changed.map(|((key, value), _)| (key.to_owned(), value)).collect();
        fields.extend(self.options.definition.clone().map(|text| ("definition".to_owned(), text)));
        fields.extend(self.extra.iter().map(|(key, text)| (format!("{EXTRA}{key}"), text.clone())));
        fields
    }

    /// The grain of a link without `by`. In the first release its step counted β-steps, so it still does.
    fn implied_grain(&self) -> Grain {
        let counts_steps =
            self.step > 0 && crate::term_model::language_of(&self.program, &self.options).is_some();
        if counts_steps { Grain::Reduction } else { Grain::Expression }
    }

    fn settings(&self) -> Vec<(&'static str, String)> {
        let switch = |on: bool| u8::from(on).to_string();
        let options = &self.options;
        vec![
            ("program", self.program.clone()),
            ("args", self.arguments.clone()),
            ("input", options.input.clone()),
            ("lang", options.language.map_or("", Language::id).to_owned()),
            ("restricted", switch(options.restricted)),
            ("with-int", switch(options.with_int)),
            ("with-stack", switch(options.with_stack)),
            ("semantics", options.semantics.id().to_owned()),
            ("runs", options.runs.join(",")),
            ("choices", options.choices.iter().map(usize::to_string).collect::<Vec<_>>().join(".")),
            ("max-steps", options.max_steps.to_string()),
            ("by", options.grain.id().to_owned()),
            ("case", options.case.saturating_add(1).to_string()),
            ("for-all", options.for_all.join(" ")),
            ("lemmas", options.hints.join("\n")),
            ("detail", self.detail.id().to_owned()),
            ("hats", switch(self.view.hats)),
            ("whole", switch(self.view.whole)),
            ("soundness", switch(self.view.soundness)),
            ("step", self.step.to_string()),
            ("view", self.tab.clone()),
        ]
    }

    pub(super) fn from_fields(fields: Fields) -> Result<Self, Diagnostic> {
        let (mut link, mut grain) = (Self::default(), None);
        let has_named_runs = fields.iter().any(|(key, value)| match key.as_str() {
            "lang" => {
                crate::Definition::named(value.trim()).is_some_and(|known| !known.runs().is_empty())
            }
            key => key == "definition",
        });
        for (key, value) in fields {
            let field = Field { key: &key, value: &value };
            let options = &mut link.options;
            match key.as_str() {
                "program" => link.program = value,
                "args" => link.arguments = value,
                "input" => options.input = value,
                "definition" => options.definition = Some(value),
                "view" => link.tab = value,
                // A setting left blank keeps its default.
                _ if value.is_empty() && !key.starts_with(EXTRA) => {}
                "lang" => options.language = Some(field.one_of(Language::ALL, Language::id)?),
                "restricted" => options.restricted = field.switch()?,
                "with-int" => options.with_int = field.switch()?,
                "with-stack" => options.with_stack = field.switch()?,
                "semantics" => match field.one_of(Semantics::ALL, Semantics::id) {
                    Ok(semantics) if options.runs.is_empty() => options.semantics = semantics,
                    Err(error) if !has_named_runs => return Err(error),
                    _ => options.runs.push(value.trim().to_owned()),
                },
                "runs" => {
                    options.runs = value.split(',').map(|name| name.trim().to_owned()).collect()
                }
                "choices" => {
                    let choices = value.split('.').map(|value| Field { key: &key, value }.index());
                    options.choices = choices.collect::<Result<_, _>>()?;
                }
                "max-steps" => options.max_steps = field.number()?,
                "by" => grain = Some(field.one_of(Grain::ALL, Grain::id)?),
                "case" => options.case = field.index()?.saturating_sub(1),
                "for-all" => options.for_all = value.split_whitespace().map(String::from).collect(),
                "lemmas" => options.hints = value.lines().map(String::from).collect(),
                "detail" => link.detail = field.one_of(Detail::ALL, Detail::id)?,
                "hats" => link.view.hats = field.switch()?,
                "whole" => link.view.whole = field.switch()?,
                "soundness" => link.view.soundness = field.switch()?,
                "step" => link.step = field.index()?,
                _ => link.extra.push((key.strip_prefix(EXTRA).unwrap_or(&key).to_owned(), value)),
            }
        }
        link.options.grain = grain.unwrap_or_else(|| link.implied_grain());
        Ok(link)
    }
}

struct Field<'a> {
    key: &'a str,
    value: &'a str,
}

impl Field<'_> {
    fn switch(&self) -> Result<bool, Diagnostic> {
        match self.value.trim().to_ascii_lowercase().as_str() {
            "1" | "true" | "yes" | "on" => Ok(true),
            "0" | "false" | "no" | "off" => Ok(false),
            _ => Err(self.must_be("`1` or `0`")),
        }
    }

    fn number(&self) -> Result<u64, Diagnostic> {
        self.value.trim().parse().map_err(|_| self.must_be("a whole number"))
    }

    fn index(&self) -> Result<usize, Diagnostic> {
        Ok(usize::try_from(self.number()?).unwrap_or(usize::MAX))
    }

    fn one_of<T: Copy>(&self, all: &[T], id: fn(T) -> &'static str) -> Result<T, Diagnostic> {
        let found = all.iter().find(|&&choice| id(choice).eq_ignore_ascii_case(self.value.trim()));
        found.copied().ok_or_else(|| {
            let ids: Vec<String> = all.iter().map(|&choice| format!("`{}`", id(choice))).collect();
            self.must_be(&listed(&ids, "or"))
        })
    }

    fn must_be(&self, expected: &str) -> Diagnostic {
        let (key, value) = (self.key, excerpt(self.value));
        refusal(format!("this link has `{key}={value}`, but `{key}` must be {expected}"))
    }
}

impl Semantics {
    /// Every choice.
    pub const ALL: &[Self] = &[Self::Operational, Self::Denotational, Self::Both];

    /// The word for it in `--semantics` and in links.
    pub fn id(self) -> &'static str {
        match self {
            Self::Operational => "operational",
            Self::Denotational => "denotational",
            Self::Both => "both",
        }
    }
}

/// A link is serialised as its fields, which is quicker than packing it and has no limit.
#[cfg(feature = "serde")]
impl serde::Serialize for Link {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.fields().serialize(serializer)
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Link {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::from_fields(Fields::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}
