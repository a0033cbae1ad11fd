//! Each character as LaTeX source, with a bound on its width in Computer Modern.
//!
//! Whatever the character, the source only prints it: a user's text can never become a command.

use lockstep_base::notation::Style;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Face {
    #[default]
    Math,
    Roman,
    Italic,
    Bold,
    Typewriter,
}

impl Face {
    pub fn opening(self) -> &'static str {
        match self {
            Self::Math => "",
            Self::Roman => r"\textrm{",
            Self::Italic => r"\textit{",
            Self::Bold => r"\textbf{",
            Self::Typewriter => r"\texttt{",
        }
    }
}

pub(super) struct Glyph {
    pub face: Face,
    pub source: String,
    /// In ems.
    pub width: f32,
}

const TYPEWRITER_WIDTH: f32 = 0.53;

pub(super) fn glyph(style: Style, c: char) -> Glyph {
    let face = match style {
        Style::Code => Face::Typewriter,
        Style::Name | Style::Subscript => Face::Italic,
        Style::Keyword => Face::Bold,
        Style::Prose => Face::Roman,
        _ => Face::Math,
    };
    let typewriter = |source, width| Glyph { face: Face::Typewriter, source, width };
    let in_math = |source: String| Glyph { face: Face::Math, source, width: width_of(c) };
    let in_text = |face, source: String| {
        let width = match face {
            Face::Typewriter => TYPEWRITER_WIDTH,
            Face::Bold => width_of(c) * 1.18,
            _ => width_of(c),
        };
        Glyph { face, source, width }
    };
    match c {
        ' ' if face == Face::Math => in_math(r"\ ".into()),
        ' ' => in_text(face, r"\ ".into()),
        '0'..='9' if face == Face::Math || style == Style::Subscript => in_math(c.into()),
        '\'' | '"' | '`' | '#' | '$' | '%' | '&' | '\\' | '^' | '_' | '~' | '{' | '}' => {
            // The typewriter face alone has all of ASCII in its place.
            typewriter(format!(r"\symbol{{{}}}{{}}", u32::from(c)), TYPEWRITER_WIDTH)
        }
        '!'..='~' if face == Face::Typewriter => in_text(face, c.into()),
        '*' if face != Face::Roman => in_math("{}^*".into()),
        '-' if face != Face::Math => in_text(face, c.into()),
        '(' | ')' | '[' | ']' | ',' | '.' | ':' | ';' if face == Face::Roman => {
            in_text(face, c.into())
        }
        _ if c.is_ascii_alphanumeric() || ACCENTED.contains(c) => {
            in_text(if face == Face::Math { Face::Roman } else { face }, c.into())
        }
        _ => match math(c) {
            Some(source) => in_math(source),
            None => typewriter(format!("<U+{:04X}>", u32::from(c)), 10.0 * TYPEWRITER_WIDTH),
        },
    }
}

/// The letters beyond ASCII that pdflatex sets with no further package.
const ACCENTED: &str = "àáâãäåçèéêëìíîïñòóôõöùúûüýÿÀÁÂÃÄÅÇÈÉÊËÌÍÎÏÑÒÓÔÕÖÙÚÛÜÝ";

const SCRIPT: &str = "𝒜ℬ𝒞𝒟ℰℱ𝒢ℋℐ𝒥𝒦ℒℳ𝒩𝒪𝒫𝒬ℛ𝒮𝒯𝒰𝒱𝒲𝒳𝒴𝒵";

/// Each symbol, followed by its source.
const SYMBOLS: &str = r"⟦[\![ ⟧]\!] ⟨\langle ⟩\rangle ⟪\langle\!\langle ⟫\rangle\!\rangle ↦\mapsto →\to ←\leftarrow
⇒\Rightarrow ⇐\Leftarrow ↔\leftrightarrow ⇔\Leftrightarrow ↑\uparrow ↓\downarrow ∘\circ −- ×\times ÷\div ·\cdot ⋅\cdot
∗* ≤\leq ≥\geq ≠\neq ≟\stackrel{?}{=} ≡\equiv ≈\approx ≅\cong ∈\in ∉\notin ⊆\subseteq ⊑\sqsubseteq ∪\cup ∩\cap ∅\emptyset
⊥\bot ⊤\top ⊢\vdash ∧\wedge ∨\vee ¬\neg ∀\forall ∃\exists ∞\infty ▷\triangleright ▹\triangleright ▸\triangleright ‖\| ∥\|
▯\| ∣| …\ldots ⋯\cdots ′{}^\prime □\square √\surd ✓\checkmark ✗\times •\bullet ±\pm –\textrm{--} —\textrm{---}
‘\textrm{`} ’\textrm{'} “\textrm{``} ”\textrm{''} §\S ℤ\mathbb{Z} ℕ\mathbb{N} α\alpha β\beta γ\gamma δ\delta ε\varepsilon
ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda μ\mu ν\nu ξ\xi π\pi ρ\rho σ\sigma τ\tau υ\upsilon φ\varphi χ\chi ψ\psi ω\omega
Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Φ\Phi Ψ\Psi Ω\Omega";

/// A symbol in math mode. Braces keep TeX from adding space: the formula has its own.
pub(super) fn math(c: char) -> Option<String> {
    Some(match c {
        '(' | ')' | '[' | ']' | '.' | '/' | '|' | '!' | '?' | '@' => c.into(),
        '+' | '-' | '*' | '=' | '<' | '>' | ',' | ':' | ';' => format!("{{{c}}}"),
        '₀'..='₉' => format!("{{}}_{}", u32::from(c) - 0x2080),
        _ if c.is_ascii() => return None,
        _ => match SCRIPT.chars().zip('A'..='Z').find(|&(script, _)| script == c) {
            Some((_, letter)) => format!(r"\mathcal{{{letter}}}"),
            None => {
                let mut entries = SYMBOLS.split_ascii_whitespace();
                format!("{{{}}}", entries.find_map(|entry| entry.strip_prefix(c))?)
            }
        },
    })
}

fn width_of(c: char) -> f32 {
    match c {
        ',' | '.' | ':' | ';' | '[' | ']' | '|' | '!' | 'i' | 'j' | 'l' | 'f' => 0.31,
        ' ' => 0.36,
        '(' | ')' | '⟦' | '⟧' | '⟨' | '⟩' | 't' | 'I' => 0.41,
        'c' | 'e' | 'r' | 's' | 'z' => 0.46,
        '0'..='9' | '*' | '/' | '∘' | 'a' | 'g' | 'o' => 0.52,
        'm' | 'w' => 0.84,
        'a'..='z' => 0.57,
        'M' | 'W' => 1.03,
        '!'..='~' | 'α'..='ω' | '−' | '×' => 0.79,
        'ℳ' | '𝒲' | '…' | '⋯' => 1.25,
        _ => 1.01,
    }
}
