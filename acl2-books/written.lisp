; Keeps track of which written form introduced each name, so that a report can show that form in
; place of its expansion. Raw Lisp, loaded after replay.lisp.

(in-package "ACL2")

; KIND is :theorem, :type or :definition. SHOWN is what a reader would see, or nil if the
; form must not stand for its expansion. MACROS are those that were expanded while it ran.
(defstruct (written (:predicate nil)) index kind shown macros)

(defvar *written-forms* (make-hash-table :test 'equal))
(defvar *written-types* (make-hash-table :test 'equal))
(defvar *running-form* nil)
(defvar *introducing-forms* (make-hash-table :test 'eq))

; Macros and constants that were local. Such a name may have another meaning by the end of the book.
(defvar *local-notation* (make-hash-table :test 'eq))

(defun unwrapped (form)
  (if (member (car form) '(local skip-proofs acl2s::test-then-skip-proofs)) (unwrapped (cadr form)) form))

(defun type-names (form)
  (if (consp (cadr form))
      (loop for clause in (cdr form) when (consp clause) collect (car clause))
    (list (cadr form))))

; Each entry is (form kind shown). A form that is also written as a local one is never shown.
(define-request :watch (entries)
  (loop for (form kind shown) in entries
        for index from 0
        for known = (gethash form *written-forms*)
        for written = (or known (make-written :index index :kind kind :shown shown))
        do (setf (gethash form *written-forms*) written)
           (unless shown (setf (written-shown written) nil))
           (when (eq kind :type)
             (dolist (name (type-names (unwrapped form)))
               (when (symbolp name) (pushnew written (gethash (symbol-name name) *written-types*)))))))

(defun second-pass-p ()
  (member (ld-skip-proofsp *the-live-state*) '(include-book include-book-with-locals)))

; ACL2 checks each event of a book just before it runs it, and runs what the check returns.
(defvar *checked-form* nil)

(around chk-embedded-event-form (form)
  (multiple-value-bind (failed checked state) (proceed)
    (setq *checked-form* (cons checked (and (not *running-form*) (not (second-pass-p)) (gethash form *written-forms*))))
    (values failed checked state)))

(defun starts-written-form (form)
  (and (not *running-form*) (eq form (car *checked-form*)) (cdr *checked-form*)))

(around trans-eval-no-warning (form)
  (let ((written (starts-written-form form)))
    (if written (let ((*running-form* written)) (proceed)) (proceed))))

; A macro such as b* makes up the names of the macros that it calls.
(around macroexpand1-cmp (x)
  (when (and *running-form* (gethash (car x) *introducing-forms*))
    (pushnew (car x) (written-macros *running-form*)))
  (proceed))

(defun note-introduction (event)
  (dolist (name (event-names event))
    (unless (second-pass-p) (setf (gethash name *introducing-forms*) *running-form*))
    (when (and (member (access-event-tuple-type event) '(defmacro defconst))
               (if *running-form* (not (written-shown *running-form*)) (not (second-pass-p))))
      (setf (gethash name *local-notation*) t))))

;;; What a text mentions

(defun authors-name-p (name world)
  "The table spares most names a search of the world that grows with the book."
  (and (> (event-number name world) (max-absolute-event-number *installed-world*))
       (or (nth-value 1 (gethash name *introducing-forms*)) (not (from-system-book-p name world)))))

(defun notation-kind (name world)
  (let ((kind (cond ((getpropc name 'macro-body nil world) :macro) ((getpropc name 'const nil world) :constant))))
    (and kind (authors-name-p name world) kind)))

(defun written-words (written)
  "Its symbols, with the recognizer of each that may name a type."
  (let ((words (copy-list (written-macros written))))
    (labels ((walk (tree)
               (loop while (consp tree) do (walk (pop tree)))
               (when (and tree (symbolp tree))
                 (push tree words)
                 (when (or (keywordp tree) (gethash (symbol-name tree) *written-types*))
                   (push (suffixed tree "P") words)))))
      (walk (written-shown written)))
    (nreverse words)))

(defun as-written (form)
  (make-written :shown form))

(defun mentions (written world)
  "Its words, and those of the macros, constants and types among them, and so on."
  (let ((seen (make-hash-table :test 'eq))
        (found nil))
    (labels ((visit (written)
               (dolist (word (written-words written))
                 (unless (shiftf (gethash word seen) t)
                   (push word found)
                   (mapc #'visit (gethash (symbol-name word) *written-types*))
                   (when (notation-kind word world)
                     (visit (as-written (get-event word world))))))))
      (visit written))
    (nreverse found)))

(defun has-one-meaning-p (word)
  (let ((types (gethash (symbol-name word) *written-types*)))
    (and (not (gethash word *local-notation*)) (not (cdr types)) (every #'written-shown types))))

(defun faithful-form (name world)
  "The written form that introduced NAME, if it names it, and its words still mean what they meant."
  (let ((written (gethash name *introducing-forms*)))
    (and written
         (written-shown written)
         (if (getpropc name 'theorem nil world)
             (eq (written-kind written) :theorem)
           (member name (written-words (as-written (written-shown written)))))
         (every #'has-one-meaning-p (mentions written world))
         written)))
