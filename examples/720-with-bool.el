; title: Exercise 4.3: `with-bool`
; section: Exercises: define it yourself
; notice: Hide the error handling of `if`, `<` and `and`.
; definition: starters/with-bool.den
; args: -4
; link: view=define

(el 1 (if (and true (< (arg 1) 0)) 1 2))
