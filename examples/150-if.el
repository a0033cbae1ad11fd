; title: A conditional
; section: Expressions
; notice: Only the chosen branch runs, so the division by zero never happens.
; args: 0

(el 1
  (if (= (arg 1) 0)
      0
      (/ 100 (arg 1))))
