//! The symbols that LaTeX has in math mode, with `amsmath` and `amssymb` alone.

const SCRIPT: &str = "𝒜ℬ𝒞𝒟ℰℱ𝒢ℋℐ𝒥𝒦ℒℳ𝒩𝒪𝒫𝒬ℛ𝒮𝒯𝒰𝒱𝒲𝒳𝒴𝒵";
const BLACKBOARD: &str = "𝔸𝔹ℂ𝔻𝔼𝔽𝔾ℍ𝕀𝕁𝕂𝕃𝕄ℕ𝕆ℙℚℝ𝕊𝕋𝕌𝕍𝕎𝕏𝕐ℤ";

/// Letters that are raised, lowered or shaped like Latin ones, each followed by the plain one.
const RAISED: &str = "⁰0 ¹1 ²2 ³3 ⁴4 ⁵5 ⁶6 ⁷7 ⁸8 ⁹9 ⁺+ ⁻- ⁼= ⁽( ⁾) ⁿn ⁱi ᵏk ᵀT";
const LOWERED: &str = "₀0 ₁1 ₂2 ₃3 ₄4 ₅5 ₆6 ₇7 ₈8 ₉9 ₊+ ₋- ₌= ₍( ₎) ₐa ₑe ₕh ᵢi ⱼj ₖk ₗl ₘm ₙn ₒo ₚp ᵣr ₛs ₜt ᵤu ᵥv ₓx";
const LATIN_SHAPED: &str = "ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX οo ℎh";

/// Each symbol, followed by its source.
const SYMBOLS: &str = r"⟦[\![ ⟧]\!] 〚[\![ 〛]\!] ⟨\langle ⟩\rangle ⟪\langle\!\langle ⟫\rangle\!\rangle ⌊\lfloor ⌋\rfloor
⌈\lceil ⌉\rceil ⌜\ulcorner ⌝\urcorner ⌞\llcorner ⌟\lrcorner ⦃\{\!| ⦄|\!\} ⦇(\!| ⦈|\!)
↦\mapsto →\to ←\leftarrow ↔\leftrightarrow ↑\uparrow ↓\downarrow ↕\updownarrow ⇒\Rightarrow ⇐\Leftarrow ⇔\Leftrightarrow
⇑\Uparrow ⇓\Downarrow ⇕\Updownarrow ⟶\longrightarrow ⟵\longleftarrow ⟷\longleftrightarrow ⟹\Longrightarrow
⟸\Longleftarrow ⟺\Longleftrightarrow ⟼\longmapsto ↪\hookrightarrow ↩\hookleftarrow ↠\twoheadrightarrow
↞\twoheadleftarrow ↣\rightarrowtail ↢\leftarrowtail ⇀\rightharpoonup ⇁\rightharpoondown ↼\leftharpoonup
↽\leftharpoondown ⇌\rightleftharpoons ⇄\rightleftarrows ⇆\leftrightarrows ⇉\rightrightarrows ⇇\leftleftarrows
⇝\rightsquigarrow ↝\leadsto ⤳\leadsto ⇛\Rrightarrow ⇚\Lleftarrow ↗\nearrow ↘\searrow ↙\swarrow ↖\nwarrow ↛\nrightarrow
↚\nleftarrow ⇏\nRightarrow ⊸\multimap ↺\circlearrowleft ↻\circlearrowright ↷\curvearrowright ↶\curvearrowleft
↾\upharpoonright ↿\upharpoonleft ⇂\downharpoonright ⇃\downharpoonleft
∘\circ ◦\circ −- ×\times ÷\div ·\cdot ⋅\cdot ∗* ⋆\star ★\bigstar ±\pm ∓\mp •\bullet ∙\bullet ∖\setminus ⊕\oplus ⊖\ominus
⊗\otimes ⊘\oslash ⊙\odot ⊚\circledcirc ⊛\circledast ⊝\circleddash ⊞\boxplus ⊟\boxminus ⊠\boxtimes ⊡\boxdot ∪\cup ∩\cap
⊎\uplus ⊔\sqcup ⊓\sqcap ⋓\Cup ⋒\Cap ∧\wedge ∨\vee ⊻\veebar ⊼\barwedge ⋎\curlyvee ⋏\curlywedge ¬\neg ⋄\diamond ◇\Diamond
◊\lozenge ◆\blacklozenge ⋈\bowtie ⋉\ltimes ⋊\rtimes ≀\wr †\dagger ‡\ddagger ⨿\amalg ∔\dotplus ∸\dot{-} ⧺+\!\!+
∑\Sigma ∏\Pi ∐\amalg ∫\smallint ⋃\cup ⋂\cap ⨆\sqcup ⋀\wedge ⋁\vee ⨁\oplus ⨂\otimes
≤\leq ≥\geq ⩽\leqslant ⩾\geqslant ≠\neq ≟\stackrel{?}{=} ≝\stackrel{\mathrm{def}}{=} ≜\triangleq ≔:\!= ⩴::\!= ∷:: ≐\doteq
≡\equiv ≢\not\equiv ≈\approx ≅\cong ∼\sim ≃\simeq ≁\nsim ≍\asymp ∝\propto ≪\ll ≫\gg ⋘\lll ⋙\ggg ≮\nless ≯\ngtr ≰\nleq
≱\ngeq ≲\lesssim ≳\gtrsim ≺\prec ≻\succ ⪯\preceq ⪰\succeq ≼\preccurlyeq ≽\succcurlyeq ∈\in ∉\notin ∋\ni ⊂\subset
⊃\supset ⊆\subseteq ⊇\supseteq ⊈\nsubseteq ⊉\nsupseteq ⊊\subsetneq ⊋\supsetneq ⊏\sqsubset ⊐\sqsupset ⊑\sqsubseteq
⊒\sqsupseteq ⊢\vdash ⊣\dashv ⊨\vDash ⊧\models ⊩\Vdash ⊬\nvdash ⊭\nvDash ∣| ∤\nmid ‖\| ∥\| ▯\| ∴\therefore ∵\because
⊥\bot ⟂\perp ⊤\top ∅\emptyset ∀\forall ∃\exists ∄\nexists ∞\infty ∂\partial ∇\nabla ∆\Delta √\surd ∠\angle ℓ\ell ℘\wp ℵ\aleph
ℏ\hbar ℑ\Im ℜ\Re ▷\triangleright ▹\triangleright ▸\triangleright ⊳\rhd ◁\triangleleft ◃\triangleleft ⊲\lhd ⊴\unlhd ⊵\unrhd
▶\blacktriangleright ◀\blacktriangleleft △\triangle ▽\triangledown ▲\blacktriangle ▼\blacktriangledown □\square
■\blacksquare ∎\blacksquare ○\bigcirc ●\bullet ♭\flat ♮\natural ♯\sharp ♠\spadesuit ♣\clubsuit ♡\heartsuit ♥\heartsuit
♢\diamondsuit ♦\diamondsuit ✓\checkmark ✔\checkmark ✗\times ✘\times …\ldots ⋯\cdots ⋮\vdots ⋱\ddots ′{}^\prime
″{}^{\prime\prime} ‴{}^{\prime\prime\prime} °{}^\circ –\textrm{--} —\textrm{---} ─\textrm{---} ‘\textrm{`} ’\textrm{'}
“\textrm{``} ”\textrm{''} §\mathsection ¶\mathparagraph £\mathsterling ¥\yen ®\circledR ©\textrm{\copyright}
€\textrm{\texteuro} ¢\textrm{\textcent} µ\mu ½\frac12 ¼\frac14 ¾\frac34
α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ϑ\vartheta ι\iota κ\kappa ϰ\varkappa λ\lambda
μ\mu ν\nu ξ\xi π\pi ϖ\varpi ρ\rho ϱ\varrho σ\sigma ς\varsigma τ\tau υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi ω\omega Γ\Gamma
Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega";

/// A symbol in math mode. Braces keep TeX from adding space: the formula has its own.
pub(super) fn math(c: char) -> Option<String> {
    let look_up = |table: &'static str| {
        table.split_ascii_whitespace().find_map(|entry| entry.strip_prefix(c))
    };
    let capital = |alphabet: &str| Some(alphabet.chars().zip('A'..='Z').find(|it| it.0 == c)?.1);
    Some(match c {
        '(' | ')' | '[' | ']' | '.' | '/' | '|' | '!' | '?' | '@' => c.into(),
        '+' | '-' | '*' | '=' | '<' | '>' | ',' | ':' | ';' => format!("{{{c}}}"),
        _ if c.is_ascii() => return None,
        _ if let Some(letter) = capital(SCRIPT) => format!(r"\mathcal{{{letter}}}"),
        _ if let Some(source) = look_up(SYMBOLS) => format!("{{{source}}}"),
        _ if let Some(plain) = look_up(LOWERED) => format!("{{}}_{{{plain}}}"),
        _ if let Some(plain) = look_up(RAISED) => format!("{{}}^{{{plain}}}"),
        _ if let Some(plain) = look_up(LATIN_SHAPED) => format!(r"\mathrm{{{plain}}}"),
        _ if let Some(letter) = capital(BLACKBOARD) => format!(r"\mathbb{{{letter}}}"),
        _ => return styled_letter(c),
    })
}

/// Unicode's mathematical alphabets, which come one after another with 52 letters each.
fn styled_letter(c: char) -> Option<String> {
    const FONTS: [&str; 13] =
        ["bf", "it", "bf", "it", "bf", "frak", "bf", "frak", "sf", "sf", "sf", "sf", "tt"];
    let index = (c as usize).checked_sub(0x1D400)?;
    let letter = ('A'..='Z').chain('a'..='z').nth(index % 52)?;
    Some(format!(r"\math{}{{{letter}}}", FONTS.get(index / 52)?))
}
