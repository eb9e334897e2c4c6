-- Quarto runs this after it has rendered a project. In a book in HTML, Quarto has by then pointed every citation to one
-- page, and may have run citeproc there. This undoes both, and says which pages have gone stale.

local NOTICE = pandoc.path.join({ ".quarto", "mlbib", "notice.txt" })

local function read(path)
  local file = io.open(path, "rb")
  local text = file and file:read("a")
  return file and file:close() and text
end

local function with_own_target(link)
  local target = link:match(' data%-mlbib%-target="([^"]*)"')
  return target and link:gsub(' data%-mlbib%-target="[^"]*"', ""):gsub(' href="[^"]*"', function()
    return ' href="' .. target .. '"'
  end)
end

local function finish(path)
  local page = path:match("%.html$") and read(path)
  if page and page:find("mlbib-", 1, true) then
    page = page:gsub("<a [^>]*>", with_own_target)
    page = page:gsub("<!%-%-mlbib%-decoy%-%->.-<!%-%-/mlbib%-decoy%-%->", ""):gsub('<div id="mlbib%-refs"', '<div id="refs"')
    assert(io.open(path, "wb")):write(page):close()
  end
end

local notice = read(NOTICE)
if notice then
  os.remove(NOTICE)
  local list = os.getenv("QUARTO_USE_FILE_FOR_PROJECT_OUTPUT_FILES")
  for path in (list and read(list) or os.getenv("QUARTO_PROJECT_OUTPUT_FILES") or ""):gmatch("[^\r\n]+") do
    finish(path)
  end
  io.stderr:write(notice)
end
