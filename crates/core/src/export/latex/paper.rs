//! What a LaTeX document is set for, which decides how long its lines may be.

use std::str::FromStr;

use lockstep_base::diagnostic::Diagnostic;

/// An em of 11-point type, in points. Lines that fit a length in that type also fit it in 10-point.
pub(super) const EM: f32 = 10.95;
const NARROWEST: f32 = 15.0;
const WIDEST: f32 = 70.0;

/// The page that LaTeX's lines are broken to fit.
///
/// ```
/// use lockstep_core::Paper;
///
/// assert_eq!("beamer".parse(), Ok(Paper::Beamer));
/// assert_eq!("40em".parse(), Ok(Paper::Width(40.0)));
/// assert!("12cm".parse::<Paper>().is_ok() && "1cm".parse::<Paper>().is_err());
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Paper {
    /// A whole document sets wide margins of its own, and a fragment is set as for [`Paper::Article`].
    #[default]
    Default,
    /// The `article` class with its usual margins, at 10, 11 or 12 points.
    Article,
    /// A 4:3 slide of the `beamer` class.
    Beamer,
    /// Text of this many ems, from 15 to 70.
    Width(f32),
}

impl Paper {
    /// The width of the text in ems, unless the document is free to choose.
    pub(super) fn ems(self) -> Option<f32> {
        match self {
            Self::Default => None,
            Self::Article => Some(32.5),
            Self::Beamer => Some(27.5),
            Self::Width(ems) if ems.is_nan() => None,
            Self::Width(ems) => Some(ems.clamp(NARROWEST, WIDEST)),
        }
    }
}

impl FromStr for Paper {
    type Err = Diagnostic;

    /// Reads `article`, `beamer`, or a length such as `12cm`.
    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        let text = text.trim().to_ascii_lowercase();
        match text.as_str() {
            "article" => return Ok(Self::Article),
            "beamer" => return Ok(Self::Beamer),
            _ => {}
        }
        let points = [("em", EM), ("pt", 1.0), ("in", 72.27), ("cm", 28.45), ("mm", 2.845)];
        for (unit, points) in points {
            let Some(Ok(count)) = text.strip_suffix(unit).map(|n| n.trim().parse::<f32>()) else {
                continue;
            };
            let ems = count * (points / EM);
            if !(NARROWEST..=WIDEST).contains(&ems) {
                return Err(Diagnostic::new(
                    "a width must be from 15em to 70em, which is about 6cm to 27cm",
                ));
            }
            return Ok(Self::Width(ems));
        }
        Err(Diagnostic::new("a width is `article`, `beamer`, or a length in em, pt, in, cm or mm"))
    }
}
