; title: Fig 4.8: arguments
; section: Expressions
; notice: The arguments are handed down, unchanged, to every subexpression.
; args: 4 5

(elm 2 (+ (arg 2) (* (arg 1) 3)))
