// The look of replication.pdf. typst_source.py turns each tag of article.html into a call of one of these.
#let grey = rgb("#58626d")
#let accent = rgb("#17568c")
#let tones = (
  confirmed: rgb("#14594a"), stands: rgb("#14594a"), proved: rgb("#14594a"),
  refuted: rgb("#8f3512"), falls: rgb("#8f3512"), disproved: rgb("#8f3512"),
  depends: rgb("#34478f"), repaired: rgb("#34478f"), open: rgb("#6b5200"),
)

// No date, so that equal results give an equal file.
#set document(title: "[Re] " + sys.inputs.title, date: none)
#set page(paper: "a4", margin: (x: 23mm, y: 24mm), footer: context text(8.5pt, grey)[
  Replication of #sys.inputs.short #h(1fr) #counter(page).display("1 / 1", both: true)
])
#set text(font: ("Libertinus Serif", "New Computer Modern Math", "DejaVu Sans"), size: 10.5pt, lang: "en")
#set par(leading: 0.58em, spacing: 0.95em)
#set heading(numbering: (..n) => if n.pos().len() < 3 { numbering("1.1", ..n) })
#show heading: set block(above: 1.5em, below: 0.8em)
#show heading.where(level: 1): set text(13pt, accent)
#show heading.where(level: 2): set text(11.5pt)
#show heading.where(level: 3): set text(10.5pt, weight: "regular", style: "italic")
#show link: set text(accent)
#show raw: set text(8pt)

#let seq(..pieces) = pieces.pos().map(piece => [#piece]).join()
#let para(body) = { parbreak(); body; parbreak() }
#let h1(body) = block(above: 1.2em, below: 1.2em, text(19pt, weight: "bold", hyphenate: false, body))
#let h2(body) = heading(level: 1, body)
#let h3(body) = heading(level: 2, body)
#let h4(body) = block(sticky: true, below: 0.8em, body)
#let aside(body) = block(width: 100%, inset: 8pt, stroke: rgb("#8a5a00"), fill: rgb("#fff6df"), body)
#let style-quiet(body) = text(0.92em, grey, body)
#let style-label(body) = text(grey, weight: "semibold", body)
#let style-title-block(body) = block(width: 100%, inset: (bottom: 10pt), stroke: (bottom: 0.6pt + grey), body)
#let style-abstract(body) = block(inset: (y: 4pt), { set par(justify: true); body })
#let style-finding(body) = block(
  width: 100%, above: 1.1em, inset: (left: 8pt, y: 2pt), stroke: (left: 1pt + luma(205)), text(9.5pt, body),
)
#let badge(kind, body) = box(text(0.95em, tones.at(kind, default: grey), weight: "bold", smallcaps(body)))

// A long formula or flag has no spaces at which to break.
#let code(source) = raw(source.replace(regex("[*/+(,=]"), sign => sign.text + "\u{200b}"))
#let pre(source) = block(width: 100%, inset: 6pt, fill: luma(244), raw(source.trim(), block: true))
#let ul(..items) = list(..items, indent: 0.4em, spacing: 0.7em)
#let ol(..items) = enum(..items, indent: 0.4em, spacing: 0.7em)
#let dl(..cells) = grid(
  columns: (9.5em, 1fr), column-gutter: 0.8em, row-gutter: 0.7em,
  ..cells.pos().enumerate().map(((i, cell)) => if calc.even(i) { text(grey, cell) } else { cell }),
)

// What is wider than the line is made smaller, and never cut off.
#let fitted(body, width) = {
  let factor = calc.min(1, width / calc.max(measure(body).width, 1pt))
  box(if factor < 1 { scale(factor * 100%, reflow: true, box(width: measure(body).width, body)) } else { body })
}
#let formula(..terms) = block(above: 0.7em, below: 0.7em, layout(size => {
  set text(top-edge: "bounds", bottom-edge: "bounds")
  // An empty symbol in front keeps a leading sign spaced as an operator.
  let pieces = terms.pos().enumerate().map(((i, term)) => if i == 0 { term } else { $#hide[#h(0pt)]""#term$ })
  par(hanging-indent: 1.5em, pieces.map(term => fitted(term, size.width - 1.5em.to-absolute())).join(h(0pt)))
}))

#let grid-of(widths, sides, ..cells) = {
  let (all, count) = (cells.pos(), widths.len())
  set text(if count > 7 { 7.5pt } else { 9pt }, hyphenate: true)
  let made = table(
    columns: widths, align: sides, inset: (x: 4pt, y: 3.5pt),
    stroke: (_, y) => (top: if y < 2 { 0.6pt } else { 0.25pt + luma(210) }, bottom: 0.6pt),
    table.header(..all.slice(0, count).map(strong)),
    ..all.slice(count).map(table.cell.with(breakable: false)),
  )
  block(above: 0.9em, below: 1.2em, made)
}
#let picture(path, alt) = align(center, layout(size => {
  let own = measure(image(path))
  let factor = calc.min(0.78, size.width / own.width, 175mm / own.height)
  image(path, width: own.width * factor, alt: alt)
}))
#let plate(body) = block(width: 100%, breakable: false, above: 1.4em, below: 1.4em, body)
#let figcaption(body) = block(sticky: false, text(9pt, body))
