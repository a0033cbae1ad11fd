; title: Exercise 4.2: cases
; section: Reasoning
; notice: The run depends on whether the divisor is zero, so it splits in two.
; args: x y

(elm 2 (/ (arg 1) (- (arg 1) (arg 2))))
