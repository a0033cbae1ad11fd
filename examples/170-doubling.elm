; title: Fig 4.21: doubling
; section: Expressions
; notice: Adding a number to itself and doubling it differ in steps, never in meaning.
; args: 21

(elm 1 (- (+ (arg 1) (arg 1))
          (* 2 (arg 1))))
