; title: The one input that matters
; section: Reasoning
; notice: No amount of trying small numbers would find it.
; link: view=compare&against=(el%201%200)

(el 1 (if (= (* 3 (arg 1)) 270630) 1 0))
