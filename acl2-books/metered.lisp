; Proof attempts that say what they cost, for a search that has a budget. Raw Lisp, loaded after
; queries.lisp.
;
; ACL2 counts a step for each call of its rewriter, and none for linear and nonlinear arithmetic,
; which can run for seconds in between. Here that work counts too.

(in-package "ACL2")

; Nil, unless an attempt is being metered.
(defvar *metered-steps-left* nil)

(defun charge-steps (steps)
  (when (and *metered-steps-left* (minusp (decf *metered-steps-left* steps)) *step-limit-error-p*)
    (step-limit-error1 'metered "The steps for this attempt are used up.~@0~@1" "" "" *the-live-state*)))

(around waterfall-step (step-limit)
  (if *metered-steps-left*
      (let ((results (progn (charge-steps 10) (multiple-value-list (proceed)))))
        (decf *metered-steps-left* (- step-limit (first results)))
        (values-list results))
    (proceed)))

(around add-polys (lst)
  (when *metered-steps-left* (charge-steps (1+ (length lst))))
  (proceed))

(around cancel ()
  (charge-steps 1)
  (proceed))

; As :prove, and the answer ends with the steps that were counted.
(define-request :prove-metered (assumed event steps)
  (call-and-revert
   (lambda ()
     (if (assume-events assumed)
         (let* ((*metered-steps-left* steps)
                (proved (call-with-output '(error) (lambda () (run-forms (list (limited steps event)))))))
           (append (outcome proved) (list (- steps (max 0 *metered-steps-left*)))))
       '(:failed 0)))))
