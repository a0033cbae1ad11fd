; title: Exercise 4.2: a hidden zero
; section: Errors
; notice: It is an error for just these arguments; change one.
; args: 5 5

(elm 2 (/ (arg 1) (- (arg 1) (arg 2))))
