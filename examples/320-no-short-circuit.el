; title: No short circuit
; section: Errors
; notice: `or` evaluates both operands, so `true` does not save it.

(el 0 (if (or true (< (/ 1 0) 1)) 1 2))
