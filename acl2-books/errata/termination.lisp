; ACL2s's own analysis of termination.

(in-package "ACL2")

; The e of a test (not (zp e)) is taken as a measure, also where that test fails and e is no ordinal.
(define-erratum zp-measure
  (around ccg-add-zp-ccm (ccms)
    (let ((guessed (proceed)))
      (cond ((eq guessed ccms) ccms)
            (t (took-effect)
               (cons `(nfix ,(car guessed)) ccms))))))
