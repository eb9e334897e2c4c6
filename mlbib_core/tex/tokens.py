"""TeX's tokens, and a stream of them from which arguments are read and into which macros expand."""

from __future__ import annotations

import re

from mlbib_core.base.patterns import lazy_pattern

# Joining the tokens gives the source back, so a command keeps the space that TeX would swallow.
tokenize = lazy_pattern(r"""[^\\{}$~"`'\[\]]+|\\[A-Za-z]+ ?|\\.|`+|'+|\$\$?|.""", re.DOTALL).findall

_LONGEST_OPTION = 50  # in tokens; without a bound, many unclosed brackets would take quadratic time
_MOST_UNENDED = 20  # environments, for the same reason


def command_name(token: str) -> str:
    return token[1:].rstrip() or token[1:]


class Stream:
    """The tokens that are still to be read; the next one is last in `stack`."""

    def __init__(self, tokens: list[str]) -> None:
        self.stack = tokens[::-1]
        self._unended = 0

    def peek(self) -> str:
        return self.stack[-1] if self.stack else ""

    def push(self, tokens: list[str]) -> None:
        self.stack += reversed(tokens)

    def take(self, pattern: re.Pattern[str]) -> str:
        """Remove what the pattern matches at the start of the next token."""
        if not (found := pattern.match(self.peek())) or not found[0]:
            return ""
        if rest := self.stack.pop()[found.end() :]:
            self.stack.append(rest)
        return found[0]

    def argument(self) -> list[str]:
        """A group without its braces, or else one command or character."""
        stack = self.stack
        if stack and stack[-1][0] == " ":
            self.take(_SPACE)
        if not stack or stack[-1] == "}" or type(stack[-1]) is not str:
            return []
        if stack[-1][0] == "\\":
            return [stack.pop()]
        if stack[-1] != "{":
            return [self.take(_CHARACTER)]
        stack.pop()
        tokens = []
        depth = 1
        while stack:
            token = stack.pop()
            depth += (token == "{") - (token == "}")
            if not depth:
                break
            tokens.append(token)
        return tokens

    def option(self) -> list[str] | None:
        """An optional argument without its brackets."""
        if self.peek() != "[" or type(self.stack[-1]) is not str:
            return None
        self.stack.pop()
        tokens = self.until("]", _LONGEST_OPTION)
        if tokens is None:
            self.stack.append("[")
        return tokens

    def typed_arguments(self, count: int, *, options: bool = False) -> list[str]:
        """The tokens of so many arguments with their braces; with `options`, also a star and optional arguments."""
        tokens = [self.take(_STAR)] if options else []
        for index in range(max(count, options)):
            while options and (option := self.option()) is not None:
                tokens += ("[", *option, "]")
            if index < count:
                tokens += ("{", *self.argument(), "}")
        return list(filter(None, tokens))

    def environment(self, name: str) -> list[str] | None:
        r"""The tokens before this environment's `\end`, which goes too. Nothing is read if it does not come."""
        self._unended += 1
        stack, depth = self.stack, 0
        for index in range(len(stack) - 1, 2, -1) if self._unended < _MOST_UNENDED else ():
            if stack[index].rstrip() in ("\\begin", "\\end") and stack[index - 3 : index] == ["}", name, "{"]:
                depth += 1 if stack[index][1] == "b" else -1
                if depth < 0:
                    tokens = stack[:index:-1]
                    del stack[index - 3 :]
                    self._unended -= 1
                    return tokens
        return None

    def until(self, closer: str, longest: int) -> list[str] | None:
        """The tokens before `closer`, which goes too. Nothing is read if it does not come in this group."""
        depth = 0
        for index in range(len(self.stack) - 1, max(len(self.stack) - longest, 0) - 1, -1):
            token = self.stack[index]
            if not depth and (token == closer or (closer == "$" and token == "$$")):
                tokens = self.stack[:index:-1]
                self.stack[index:] = [] if token == closer else ["$"]
                return tokens
            depth += (token == "{") - (token == "}")
            if depth < 0:
                break
        return None

    def delimited(self) -> str:
        r"""A verbatim argument, in braces or between two like characters, as in \verb|x|."""
        if self.peek()[:1] in ("{", "}", "\\", "") or self.peek()[0].isalnum():
            return "".join(self.argument()) if self.peek() == "{" else self.take(_WORD)
        delimiter = self.take(_CHARACTER)
        pieces = []
        while self.stack:
            piece, found, rest = self.stack.pop().partition(delimiter)
            pieces.append(piece)
            if found:
                self.push(tokenize(rest))
                break
        return "".join(pieces)


_STAR = lazy_pattern(r"\*")
_SPACE = lazy_pattern(" +")
_CHARACTER = lazy_pattern(".", re.DOTALL)
_WORD = lazy_pattern(r"[^\s{}\\]+")
