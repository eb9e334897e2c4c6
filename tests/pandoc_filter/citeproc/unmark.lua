-- Removes the marks of language and direction, which citeproc does not write, and spans that then say nothing.
local function unmark(element)
  element.attributes.lang, element.attributes.dir = nil, nil
  if element.t == "Span" and element.identifier == "" and #element.classes == 0 and #element.attributes == 0 then
    return element.content
  end
  return element
end

return { { Span = unmark, Div = unmark } }
