//! The kinds of value that a setting can have, and how each is read and written as text.

/// What a form should offer for a setting.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// It is on or off.
    Switch,
    /// It is a whole number.
    Integer,
    /// It is any number.
    Number,
    /// A number, or empty for none.
    OptionalNumber,
    /// Numbers separated by commas; may be empty.
    Numbers,
    /// Items `NAME=VALUE` separated by commas; may be empty.
    Locks,
    /// An exact number or nothing for each objective, separated by commas; may be empty.
    Limits,
    /// Objectives by their numbers from 1, separated by commas; may be empty.
    Order,
    /// Names with their labels.
    Choice(&'static [(&'static str, &'static str)]),
}

pub trait Value: Sized {
    const KIND: Kind;

    /// On failure, says what was expected. `range` bounds numbers, inclusively.
    fn read(text: &str, range: (f64, f64)) -> Result<Self, String>;

    fn write(&self) -> String;
}

impl Value for bool {
    const KIND: Kind = Kind::Switch;

    fn read(text: &str, _: (f64, f64)) -> Result<Self, String> {
        match text {
            "on" | "true" | "yes" | "1" => Ok(true),
            "off" | "false" | "no" | "0" => Ok(false),
            _ => Err("on or off".into()),
        }
    }

    fn write(&self) -> String {
        if *self { "on" } else { "off" }.into()
    }
}

impl Value for u64 {
    const KIND: Kind = Kind::Integer;

    fn read(text: &str, (low, high): (f64, f64)) -> Result<Self, String> {
        let (low, high) = (low as u64, high as u64);
        let value = text.parse().ok().filter(|value| (low..=high).contains(value));
        value.ok_or_else(|| format!("a whole number from {low} to {high}"))
    }

    fn write(&self) -> String {
        self.to_string()
    }
}

impl Value for f64 {
    const KIND: Kind = Kind::Number;

    fn read(text: &str, (low, high): (f64, f64)) -> Result<Self, String> {
        let value = text.parse().ok().filter(|value| (low..=high).contains(value));
        value.ok_or_else(|| format!("a number from {low} to {high}"))
    }

    fn write(&self) -> String {
        self.to_string()
    }
}

impl<T: Value> Value for Option<T> {
    const KIND: Kind = Kind::OptionalNumber;

    fn read(text: &str, range: (f64, f64)) -> Result<Self, String> {
        (!text.is_empty()).then(|| T::read(text, range)).transpose()
    }

    fn write(&self) -> String {
        self.as_ref().map_or_else(String::new, T::write)
    }
}

impl Value for Vec<f64> {
    const KIND: Kind = Kind::Numbers;

    fn read(text: &str, range: (f64, f64)) -> Result<Self, String> {
        let numbers = text.split_terminator(',').map(|number| f64::read(number.trim(), range));
        numbers.collect::<Result<_, _>>().map_err(|each| format!("a list with commas, each item {each}"))
    }

    fn write(&self) -> String {
        self.iter().map(f64::write).collect::<Vec<_>>().join(",")
    }
}

/// Declares an enum whose variants each have a name for flags and links, and a label for people.
macro_rules! choice {
    ($(#[$doc:meta])* $type:ident { $($variant:ident = $name:literal, $label:literal;)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
                pub enum $type {
            $(#[doc = $label] $variant,)+
        }

        impl $type {
            /// Every choice, in the order that forms list them.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// The name in flags, links and results.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)+
                }
            }
        }

        impl $crate::settings::value::Value for $type {
            const KIND: $crate::settings::Kind = $crate::settings::Kind::Choice(&[$(($name, $label)),+]);

            fn read(text: &str, _: (f64, f64)) -> Result<Self, String> {
                let found = Self::ALL.iter().copied().find(|choice| choice.name() == text);
                found.ok_or_else(|| format!("one of {}", [$($name),+].join(", ")))
            }

            fn write(&self) -> String {
                self.name().into()
            }
        }
    };
}

pub(super) use choice;
