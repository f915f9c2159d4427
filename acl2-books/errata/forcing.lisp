; Errata of forcing. ACL2 assumes a forced hypothesis at once and records it in a tag tree (ttree), to
; be proved later. These bugs lose the record, or prove something other than what was assumed.

(in-package "ACL2")

; A contradiction that rests on an equation forgets the hypotheses that were forced to get it.
(define-erratum forced-equation
  (amend type-alist-equality-loop1
         (mv 'contradiction nil (puffert ttree))
         (progn (when (contains-assumptionp ttree0)
                  (took-effect)
                  (setq ttree (cons-tag-trees ttree0 ttree)))
                (proceed))))

; Forward chaining renames a free variable in the hypothesis that it forces, but not in the conclusion.
(define-erratum forced-free-variable
  (amend advance-fc-activation1
         (sublis-var fully-bound-unify-subst hyp)
         (progn (took-effect)
                (setq unify-subst fully-bound-unify-subst)
                (proceed))))

(defun clause-as-implication (clause)
  (make-implication (dumb-negate-lit-lst (butlast clause 1)) (car (last clause))))

; The proof builder omits the goal for a forced hypothesis, or states it with its premises negated.
(define-erratum forced-instruction-goals
  ; S closes a goal whose hypotheses alone are contradictory, but keeps the ttree of another
  ; contradiction, which also uses the tests above the current term.
  (amend acl2-pc::s
         (hyps-type-alist hyps pc-ens w state)
         (multiple-value-bind (contradictionp type-alist reasons) (proceed)
           (when (and contradictionp (contains-assumptionp reasons) (not (equal reasons ttree)))
             (took-effect)
             (setq ttree reasons))
           (values contradictionp type-alist reasons)))
  ; ACL2 8.7 and Debian's 8.6 have this right.
  (around cl-set-to-implications (cl-set)
    (let ((goals (mapcar #'clause-as-implication cl-set)))
      (unless (equal goals (proceed)) (took-effect))
      goals)))
