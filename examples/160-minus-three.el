; title: Section 4.4.1: minus three
; section: Expressions
; notice: An EL program with the same meaning as the PostFix one of Fig 4.14.
; args: 7 8

(el 2 (- (arg 1) 3))
