; Errata of values that are no ACL2 objects, such as floats and wide characters. The axioms are false
; of them. A program can make one, since it checks no guards, and a user's term can call ACL2's programs.

(in-package "ACL2")

; Without this, bind-free, defconst and make-event bring such a value into the logic.
(define-erratum illegal-object
  (flet ((check (value)
           (when (bad-lisp-objectp value)
             (refuse "It computes a value that is no ACL2 object."))))
    (around ev-synp ()
      (multiple-value-bind (failed value latches) (proceed)
        (when (and (not failed) (consp value)) (check value))
        (values failed value latches)))
    (around defconst-val ()
      (multiple-value-bind (failed value state) (proceed)
        (unless failed (check value))
        (values failed value state)))
    (around make-event-fn2 (expansion0)
      (check expansion0)
      (proceed))))
