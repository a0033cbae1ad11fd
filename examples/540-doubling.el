; title: The proof of Fig 4.21
; section: Reasoning
; notice: Whatever `NE` is, even an error, the two agree.
; link: view=compare&against=(*%202%20NE)

(+ NE NE)
